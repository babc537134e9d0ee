import type { Row } from '@vitalstream/columns';
import type { Catalogue } from '@vitalstream/declarations';
import { Invalid } from '@vitalstream/errors';
import { MAX_GROUPS } from '@vitalstream/query';
import { type Baseline, fitBaseline, type Period } from '@vitalstream/statistics';
import { grouped } from '@vitalstream/values';
import type { Task } from '@vitalstream/workers';
import { Cautions } from '../cautions';
import type { Computed } from '../rate-tasks';
import { indexBy, keyOf, pick, rowsOf, type Scan, totalOf } from '../scans';
import { isInWindow, periodText, type Window } from './window';

export interface ExcessJob {
  window: Window;
  /** The columns that tell groups apart. */
  by: string[];
  /** The selected deaths, by group, year and month or week. */
  deaths: Scan;
  /** Those of the groups' columns that choose a calendar: the country, or none. */
  calendarBy: string[];
  calendars: Calendar[];
}

/** The periods in which a table, or one of its countries, has any death. */
export interface Calendar {
  key: string;
  /** For a caution: "Sweden ", or nothing. */
  name: string;
  periods: Period[];
}

const FEWEST_YEARS = 3;

const SHORT_BASELINE = (years: string) =>
  `Expected deaths are withheld, as fewer than three of the baseline's years are loaded: ${years}.`;
const NO_LEVEL = (periods: string) =>
  `Expected deaths are withheld for ${periods}: the baseline has too few of these months or weeks.`;

function compare(count: number | null, expected: ReturnType<Baseline>): Row {
  if (count === null || !expected) return { count, expected: expected?.value ?? null };
  const less = (deaths: number | null) => (deaths === null ? null : count - deaths);
  return {
    count,
    expected: expected.value,
    excess: count - expected.value,
    excess_lower: less(expected.upper),
    excess_upper: less(expected.lower),
    percent: expected.value > 0 ? (100 * (count - expected.value)) / expected.value : null,
  };
}

/** The periods of each row, and the columns that name them. */
function spansOf({ unit, per }: Window, periods: readonly Period[]): [Row, Period[]][] {
  if (per === 'total') return [[{}, [...periods]]];
  if (per === 'period') return periods.map((period) => [{ year: period.year, [unit]: period.part }, [period]]);
  const years = [...new Set(periods.map(({ year }) => year))];
  return years.map((year) => [{ year }, periods.filter((period) => period.year === year)]);
}

function rowsOfGroup(window: Window, cells: readonly Row[], { name, periods }: Calendar, cautions: Cautions): Row[] {
  if (cells.some((cell) => cell[window.unit] === null && Number(cell.count) > 0))
    cautions.add(`Deaths without a ${window.unit} are in neither the counts nor the baseline.`);
  const counts = new Map(cells.map((cell) => [`${cell.year} ${cell[window.unit]}`, cell.count]));
  const countOf = ({ year, part }: Period) => (counts.has(`${year} ${part}`) ? counts.get(`${year} ${part}`)! : 0);
  const observed = periods
    .filter((period) => window.baseline.includes(period.year) && countOf(period) !== null)
    .map((period) => ({ ...period, deaths: Number(countOf(period)) }));
  const years = [...new Set(observed.map(({ year }) => year))];
  const baseline = years.length >= FEWEST_YEARS && fitBaseline(observed);
  if (!baseline) cautions.add(SHORT_BASELINE, `${name}${years.join(' and ') || 'none'}`);
  const asked = periods.filter((period) => isInWindow(window, period));
  return spansOf(window, asked).map(([values, span]) => {
    if (span.length === 0) return values;
    const expected = baseline ? baseline(span) : null;
    const unfitted = baseline && !expected ? span.filter((period) => !baseline([period])) : [];
    for (const period of unfitted) cautions.add(NO_LEVEL, name + periodText(window.unit, period));
    if (expected && expected.value < 0)
      cautions.add("A baseline's straight line has fallen below 0, so that its excess says little. Use larger groups.");
    return { ...values, ...compare(totalOf(span.map(countOf)), expected) };
  });
}

export const computeExcess: Task<ExcessJob, Computed, Catalogue> = {
  name: 'compute-excess',
  run({ window, by, deaths, calendarBy, calendars }, catalogue) {
    const cautions = new Cautions();
    const cells = rowsOf(deaths, catalogue);
    const calendarOf = new Map(calendars.map((calendar) => [calendar.key, calendar]));
    const rows: Row[] = [];
    for (const own of by.length === 0 ? [cells] : indexBy(cells, by).values()) {
      const values = pick(own[0], by);
      const calendar = calendarOf.get(keyOf(values, calendarBy));
      if (calendar) for (const row of rowsOfGroup(window, own, calendar, cautions)) rows.push({ ...values, ...row });
      if (rows.length > MAX_GROUPS)
        throw new Invalid(`Parameter by makes more than ${grouped(MAX_GROUPS)} rows. Use fewer columns, or per=year.`);
    }
    return { rows, cautions: cautions.all() };
  },
};
