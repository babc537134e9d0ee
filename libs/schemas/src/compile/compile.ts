import {
  type Dataset,
  datasetIdOf,
  type Layout,
  ROLE_COLUMNS,
  type Roles,
  type Spec,
  type Table,
} from '@vitalstream/declarations';
import { agesIn, text } from '@vitalstream/kinds';
import { isTotalWord } from '@vitalstream/values';
import { LRUCache } from 'lru-cache';
import { freeName } from '../names';
import { decodeSpec, type FieldSpec, type TableSpec } from '../table-spec';
import { filtersOnPeople } from '../wonder/remarks';
import { columnOf, fieldReader, isPlain } from './fields';
import { type Declared, derivedFrom, roleColumns } from './role-columns';
import { scopeOf } from './skips';

function ownColumn(name: string, field: FieldSpec, { roles }: TableSpec): Declared {
  const column = columnOf(field);
  const read = fieldReader(field);
  if (field.name === (roles.count ?? roles.population)) {
    const readCount = (text: string) => (Number(read(text)) < 0 ? undefined : read(text));
    return [name, { ...column, expects: `${column.expects} of at least 0` }, derivedFrom(field, readCount)];
  }
  return isPlain(field)
    ? [name, { ...column, plain: true, parse: read }, { from: [field.name] }]
    : [name, column, derivedFrom(field, read)];
}

function totalColumn(name: string, field: FieldSpec): Declared {
  const description = `A word such as Total, where ${field.name} has one in place of a value.`;
  const read = (text: string) => (isTotalWord(text) ? text : null);
  return [name, text(`${field.heading}: total`, { description }), derivedFrom(field, read)];
}

/**
 * A table's columns, and the column of each field. A role's column takes the place of a field of its name from which it
 * is read. Any other field of that name gets a number.
 */
export function columnsOf(table: TableSpec): { declared: Declared[]; nameOf(field: string): string } {
  const ofRoles = new Map(roleColumns(table).map((declared) => [declared[0], declared]));
  const taken = new Set([...ofRoles.keys(), ...table.fields.map(({ name }) => name)]);
  const claim = (wanted: string) => {
    const name = freeName(wanted, (name) => taken.has(name));
    taken.add(name);
    return name;
  };
  const names = new Map<string, string>();
  const ofFields = table.fields.flatMap((field): Declared[] => {
    if (field.unstored) return [];
    const role = ofRoles.get(field.name);
    const isRole = role?.[2].from.includes(field.name) && !(field.name === 'year' && !table.roles.year);
    names.set(field.name, role && !isRole ? claim(field.name) : field.name);
    const own = role && isRole ? role : ownColumn(names.get(field.name) as string, field, table);
    return field.hasTotals ? [own, totalColumn(claim(`${field.name}_total`), field)] : [own];
  });
  return { declared: [...new Set([...ofFields, ...ofRoles.values()])], nameOf: (field) => names.get(field) ?? field };
}

function layoutOf(table: TableSpec, declared: Declared[]): Layout {
  const { population } = table.roles;
  const names = table.fields.map(({ name }) => name);
  return {
    id: 'own',
    title: table.title ?? table.name,
    fields: Object.fromEntries(table.fields.map(({ name, heading }) => [name, [heading]])),
    requires: [],
    columns: Object.fromEntries(declared.map(([name, , derivation]) => [name, derivation])),
    scope: scopeOf(table),
    rowKey: population && !table.key ? names.filter((name) => name !== population) : undefined,
    mayHoldNotes: !table.wonder,
  };
}

function rolesOf(table: TableSpec, nameOf: (field: string) => string, columns: string[]): Roles {
  const { roles, wonder, population } = table;
  const ofRoles = roleColumns(table).map(([name]) => name);
  const fieldsOfRoles = [...new Set(roleColumns(table).flatMap(([, , { from }]) => from))];
  const count = roles.count ?? roles.population;
  const hasPeople = wonder && !population && columns.includes('population');
  // A field from which a cause is read is about the death, as the cause is.
  const causes = [roles.cause ?? [], roles.any_cause ?? []].flat();
  return {
    counts: roles.population ? 'people' : 'deaths',
    count: count ? nameOf(count) : undefined,
    age: ofRoles.includes('age') ? ofRoles.filter((name) => name.startsWith('age')).map(agesIn) : undefined,
    population: population ? [population] : undefined,
    people: hasPeople ? 'population' : undefined,
    someCauses: wonder?.someCauses,
    somePeople: wonder && filtersOnPeople(wonder),
    aboutTheDeath: [...(table.aboutTheDeath ?? []), ...causes].map(nameOf),
    overlapping: table.overlapping?.map(nameOf),
    asWritten: fieldsOfRoles.map(nameOf).filter((name) => !ofRoles.includes(name)),
    unfit: ROLE_COLUMNS.filter((name) => columns.includes(name) && !ofRoles.includes(name)),
  };
}

function datasetOf(spec: Spec): Dataset {
  const own = decodeSpec(spec);
  const { name, title = name, description = '', source, notes, cautions } = own;
  const { declared, nameOf } = columnsOf(own);
  const columns = Object.fromEntries(declared.map(([name, column]) => [name, column]));
  const roles = rolesOf(own, nameOf, Object.keys(columns));
  const key = own.key?.map(nameOf);
  const table: Table = {
    name,
    title,
    description,
    source,
    selection: own.selection,
    provisionalYears: own.provisionalYears,
    revision: 1,
    columns,
    roles,
    key,
    period: Object.hasOwn(columns, 'year') && !roles.unfit?.includes('year') ? 'year' : undefined,
    layouts: [layoutOf(own, declared)],
    mayHoldTotals: !own.wonder,
    remarks: () => ({ notes, cautions }),
    spec,
  };
  const downloads = source ? [{ title: source, tables: [name] }] : [];
  // Sharded, a table with a key need not fit in memory.
  return {
    id: datasetIdOf(name),
    title,
    description,
    place: own.place,
    downloads,
    tables: [table],
    analyses: [],
    shardBy: key?.[0],
    personal: true,
    spec,
  };
}

const compiled = new LRUCache<string, Dataset>({
  maxSize: 16 * 2 ** 20,
  sizeCalculation: ({ spec }) => spec?.json.length ?? 1,
});

/** A user's table as an ordinary data set. Each thread compiles a spec once. */
export function compileSpec(spec: Spec): Dataset {
  let dataset = compiled.get(spec.hash);
  if (!dataset) compiled.set(spec.hash, (dataset = datasetOf(spec)));
  return dataset;
}
