import { CAUSE } from '@vitalstream/causes';
import { fromRows, listOf } from '@vitalstream/columns';
import { ageIntervals, agesIn, coded, date, decimal, integer, month, text, year } from '@vitalstream/kinds';
import { figuresOf, mergeScans, parametersOf, readQuery, scanFrame, suppress } from '..';

export const TABLE = {
  name: 'people',
  columns: {
    year: year(),
    month: month(),
    day: date('Day'),
    sex: coded('Sex', [
      ['F', 'Female'],
      ['M', 'Male'],
    ]),
    age: integer('Age', { min: 0, max: 135 }),
    span: ageIntervals('Age group'),
    cause: CAUSE,
    any_cause: { ...CAUSE, list: true },
    place: text('Place'),
    cost: decimal('Cost'),
    deaths: decimal('Deaths'),
  },
  roles: { counts: 'deaths', age: [agesIn('age'), agesIn('span')] },
};

export const WEIGHTED = { ...TABLE, roles: { ...TABLE.roles, count: 'deaths' } };

/** A column that no row has is absent, as it is from a file that lacks it. */
export function frameOf(rows) {
  const names = [...new Set<string>(rows.flatMap(Object.keys))];
  const frame = fromRows(
    rows,
    names.filter((name) => name !== 'any_cause'),
  );
  if (names.includes('any_cause')) frame.columns.any_cause = listOf(rows.map((row) => row.any_cause ?? []));
  return frame;
}

export function viewOf(table, segments) {
  const tables = { has: () => false, once: (compute) => compute(tables) };
  const scan = async (plan) =>
    mergeScans(
      segments.map((rows) => scanFrame(table, frameOf(rows), plan)),
      plan,
    );
  return { table, tables, available: () => [], scan };
}

/** Answers a query string from rows in memory, each list of which is a segment. */
export async function ask(table, segments, address) {
  const { by, age_bands, measures, suppress: below, ...filters } = parametersOf(new URLSearchParams(address));
  const view = viewOf(table, segments);
  const query = await readQuery(view, { by, age_bands, measures, suppress: below && Number(below) }, filters, []);
  const figures = await figuresOf(view, query);
  return query.suppress ? suppress(figures, query.suppress) : figures;
}
