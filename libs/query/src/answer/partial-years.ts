import { compareValues, type Row, type Value } from '@vitalstream/columns';
import type { Table, Tables } from '@vitalstream/declarations';
import { fieldOf, hasRole } from '../fields';
import { judgeOf, keeps } from '../judge';
import type { Filter } from '../query';

/** How many of each make a whole year. Only some years have a week 53. */
const PERIODS = { month: 12, week: 52 };
const MOST_NAMED = 6;
/** Below this many rows in a usual period, a last one of half the size may be chance. */
const FEWEST_TO_COMPARE = 50;

/** Whether a last period's count is too far below that of the one before for it to be whole. */
export const isCutShort = (last: number, before: number) => before >= FEWEST_TO_COMPARE && last < before / 2;

export interface PartialYears {
  partialYears: number[];
  cautions: string[];
}

/** The columns by which to count a whole table, to see how much of each year it covers. */
export function coverageColumnsOf(table: Table): string[] {
  const periods = Object.keys(PERIODS).filter((name) => hasRole(table, name));
  if (!hasRole(table, 'year') || periods.length === 0) return [];
  return [...(table.roles?.country ? [table.roles.country] : []), 'year', ...periods];
}

type IsSelected = (column: string, value: Value) => boolean;

/** What shows that one year's rows cover only a part of it, or of the periods that are asked for. */
function signOfPartial(rows: readonly Row[], isLatest: boolean, isSelected: IsSelected): string | undefined {
  const countOf = (some: readonly Row[]) => some.reduce((sum, { count }) => sum + Number(count ?? 1), 0);
  for (const [unit, whole] of Object.entries(PERIODS).reverse()) {
    const dated = rows.filter((row) => typeof row[unit] === 'number');
    // The rows without a period may be those of the periods that seem to be missing.
    if (dated.length === 0 || countOf(dated) < countOf(rows) / 2) continue;
    const held = new Set(dated.map((row) => row[unit]));
    const periods = Array.from({ length: whole }, (_, at) => at + 1);
    if (periods.some((period) => !held.has(period) && isSelected(unit, period))) {
      const periodsInYear = held.has(whole + 1) ? whole + 1 : whole;
      return `only ${held.size} ${unit}${held.size === 1 ? '' : 's'} of ${periodsInYear}`;
    }
    const last = countOf(dated.filter((row) => row[unit] === whole));
    const before = countOf(dated.filter((row) => row[unit] === whole - 1));
    const endsEarly = isLatest && isSelected(unit, whole) && isCutShort(last, before);
    return endsEarly ? `its last ${unit} has under half as many as the one before` : undefined;
  }
  return undefined;
}

/**
 * The selected years of which a table holds only a part, so that their figures look like a fall. `coverage` counts the
 * whole table by `coverageColumnsOf`.
 */
export function partialYearsOf(
  table: Table,
  tables: Tables,
  coverage: readonly Row[],
  filters: readonly Filter[],
): PartialYears {
  const country = table.roles?.country;
  const judges = filters
    .filter(({ column }) => coverageColumnsOf(table).includes(column))
    .map((filter) => ({ filter, judge: judgeOf(fieldOf(table, filter.column), filter) }));
  const isSelected: IsSelected = (column, value) =>
    judges.every(({ filter, judge }) => filter.column !== column || keeps(filter, judge(value)));
  const places = new Map<Value, Map<number, Row[]>>();
  for (const row of coverage) {
    const place = country ? row[country] : null;
    if (typeof row.year !== 'number' || (country && !isSelected(country, place))) continue;
    const years = places.get(place) ?? places.set(place, new Map()).get(place)!;
    years.set(row.year, [...(years.get(row.year) ?? []), row]);
  }
  const partial = [...places].flatMap(([place, years]) => {
    const name = country && place !== null ? `${table.columns[country].label?.(place, tables) ?? place} ` : '';
    const latest = Math.max(...years.keys());
    return [...years].flatMap(([year, rows]) => {
      const sign = isSelected('year', year) ? signOfPartial(rows, year === latest, isSelected) : undefined;
      return sign ? [{ year, text: `${name}${year} (${sign})` }] : [];
    });
  });
  const named = partial.map(({ text }) => text).sort(compareValues);
  const more = named.length > MOST_NAMED ? ` and ${named.length - MOST_NAMED} more` : '';
  const caution = `The loaded files cover only a part of ${named.slice(0, MOST_NAMED).join(', ')}${more}. A partial year's counts and rates are too low to compare with a whole one's.`;
  return {
    partialYears: [...new Set(partial.map(({ year }) => year))].sort(compareValues),
    cautions: named.length > 0 ? [caution] : [],
  };
}
