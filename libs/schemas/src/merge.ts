import { commonType, type FieldSpec, type TableSpec } from './table-spec';

const union = <Item>(a: Item[] | undefined, b: Item[] | undefined, keyOf: (item: Item) => unknown = (item) => item) =>
  a && b ? [...new Map([...a, ...b].map((item) => [keyOf(item), item])).values()] : (a ?? b);

function mergeFields(field: FieldSpec, other: FieldSpec | undefined): FieldSpec {
  if (!other) return field;
  const type = commonType(field.type, other.type);
  return {
    ...field,
    type: type ?? field.type,
    hasTotals: field.hasTotals ?? other.hasTotals,
    missing: type ? union(field.missing, other.missing) : field.missing,
    categories:
      field.categories && type ? union(field.categories, other.categories, ([value]) => value) : field.categories,
  };
}

/** The table that holds the rows of both. Where they disagree, `table` wins. */
export function mergeSpecs(table: TableSpec, other: TableSpec): TableSpec {
  const others = new Map(other.fields.map((field) => [field.name, field]));
  const names = new Set(table.fields.map(({ name }) => name));
  return {
    ...table,
    fields: [
      ...table.fields.map((field) => mergeFields(field, others.get(field.name))),
      ...other.fields.filter(({ name }) => !names.has(name)),
    ],
    roles: table.edition === other.edition ? { ...other.roles, ...table.roles } : table.roles,
    strays: undefined,
    year: table.year ?? other.year,
    provisionalYears: union(table.provisionalYears, other.provisionalYears),
    notes: union(table.notes, other.notes),
    cautions: union(table.cautions, other.cautions),
  };
}
