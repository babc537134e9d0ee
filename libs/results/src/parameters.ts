import type { Value } from '@vitalstream/columns';
import { findTable, type Input, type Parameter } from '@vitalstream/declarations';
import { Invalid } from '@vitalstream/errors';
import {
  expected,
  type Field,
  fieldOf,
  type Filter,
  type Filterable,
  judgeOf,
  keeps,
  type Parameters,
  readFilters,
  storedField,
} from '@vitalstream/query';
import { OLDEST_AGE } from '@vitalstream/values';
import type { Publication } from './publication';
import { compareIn } from './rows';

/** The most whole numbers that a range is spelled out into. */
const LONGEST_RUN = 500;

/** An analysis's parameters, read. */
export interface Arguments {
  parameters: Input['parameters'];
  /** Of the parameters that filter. */
  filters: { filter: Filter; field: Field; parameter: Parameter }[];
}

/** The values that a parameter can usefully take now, in natural order. */
export function valuesOf({ column, available }: Parameter, publication: Publication): readonly Value[] | undefined {
  if (!available) return column.choices;
  return [...publication.available(available.table, available.column)].sort(compareIn(column));
}

function fieldFor(name: string, { column, scans }: Parameter, { dataset }: Publication): Field {
  return scans ? fieldOf(findTable([dataset], scans.table).table, scans.column) : storedField(name, column);
}

function runThrough(values: readonly Value[]): number[] {
  const numbers = values.filter((value) => typeof value === 'number');
  const [first, last] = [Math.ceil(Math.min(...numbers)), Math.max(...numbers)];
  return last - first < LONGEST_RUN && last >= first
    ? Array.from({ length: last - first + 1 }, (_, at) => first + at)
    : [];
}

const isList = ({ exclude, ranges }: Filter) => !exclude && ranges.every(([first, last]) => first === last);

/** `compute` gets lists of values, so ranges and exclusions are spelled out into those that there may be. */
function spellOut(filters: readonly Filter[], field: Field, parameter: Parameter, publication: Publication): Value[] {
  const named = filters.flatMap(({ values, ranges }) => [...values, ...ranges.flat().filter((end) => end !== null)]);
  if (filters.every(isList)) return [...new Set(named)];
  const known = [
    ...(field.isAge ? [0, OLDEST_AGE] : (valuesOf(parameter, publication) ?? [])),
    ...(field.column.choices ?? []),
  ];
  const between = field.column.type === 'integer' ? runThrough(known) : [];
  const mayBeNull = parameter.filters && !field.column.required;
  const judges = filters.map((filter) => ({ filter, judge: judgeOf(field, filter) }));
  return [...new Set([...between, ...known, ...(field.isAge ? [] : named), ...(mayBeNull ? [null] : [])])].filter(
    (value) => judges.every(({ filter, judge }) => keeps(filter, judge(value ?? undefined))),
  );
}

function checkOneValue(name: string, filters: readonly Filter[]): void {
  if (!filters.every(isList)) throw new Invalid(`Parameter ${name} takes one value, and no range or exclusion.`);
  const count = filters.flatMap(({ values, ranges }) => [...values, ...ranges]).length;
  if (count > 1) throw new Invalid(`Parameter ${name} takes one value, and got ${count}.`);
}

/** Checks what was typed against an analysis's parameters. */
export function readArguments(
  declared: Record<string, Parameter>,
  typed: Parameters,
  publication: Publication,
): Arguments {
  const all = Object.entries(declared).map(([name, parameter]) => ({
    name,
    parameter,
    field: fieldFor(name, parameter, publication),
  }));
  const filterables = all.map(({ name, parameter, field }): [string, Filterable] => {
    const takesNull = !!parameter.filters && !field.column.required;
    return [name, { ...field, tables: publication, stored: () => valuesOf(parameter, publication) ?? [], takesNull }];
  });
  const given = readFilters(typed, new Map(filterables), ['limit', 'live', 'format']);
  const read: Arguments = { parameters: {}, filters: [] };
  for (const { name, parameter, field } of all) {
    const filters = given.filter((filter) => (filter.parameter ?? filter.column) === name);
    if (!parameter.multiple) checkOneValue(name, filters);
    if (parameter.default && filters.every(({ exclude }) => exclude)) {
      filters.push({ column: field.name, values: parameter.default, ranges: [] });
    }
    read.parameters[name] = filters.length > 0 ? spellOut(filters, field, parameter, publication) : undefined;
    if (parameter.filters) read.filters.push(...filters.map((filter) => ({ filter, field, parameter })));
  }
  return read;
}

export function checkEnoughValues(declared: Record<string, Parameter>, parameters: Input['parameters']): void {
  for (const [name, { atLeast = 0, column }] of Object.entries(declared)) {
    if ((parameters[name]?.length ?? 0) >= atLeast) continue;
    throw new Invalid(
      `Parameter ${name} needs ${atLeast === 1 ? 'a value' : `at least ${atLeast} values`}: expected ${expected({ column })}.`,
    );
  }
}
