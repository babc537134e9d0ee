import type { Row } from '@vitalstream/columns';
import { Invalid } from '@vitalstream/errors';
import { cellsOf, hasRole, isCutShort, type Selection, type TableView } from '@vitalstream/query';
import type { Period } from '@vitalstream/statistics';
import type { Cautions } from '../cautions';
import { yearColumnsOf } from '../roles';
import { hasDeaths, indexBy, keyOf } from '../scans';
import { filtersOn, labelOf, yearsOf } from '../years';
import type { Calendar } from './excess-task';
import { comparePeriods, isInWindow, numbersFrom, periodText, type Unit, type Window } from './window';

const FORMS = { month: 'from=2020-03', week: 'from=2020-W10' };

const OTHER_UNIT = (names: string) => `Left out, as their deaths are not by the months or weeks asked for: ${names}.`;
const LACKS_COLUMN = (years: string) => `Years whose deaths all lack a column of the question are left out: ${years}.`;
const ABSENT = (periods: string) =>
  `Periods without any loaded death are absent, from rows and sums alike: ${periods}.`;

const CUT_SHORT = (periods: string) =>
  `The last period has under half the deaths of the one before, so it may be incomplete, and its excess too low: ${periods}.`;

const periodOf = (unit: Unit, cell: Row): Period => ({ year: Number(cell.year), part: Number(cell[unit]) });

/** A file that ends within a month would show that month as a fall in deaths. */
function noteCutShort(window: Window, name: string, cells: readonly Row[], cautions: Cautions): void {
  const [before, last] = cells
    .map((cell) => ({ ...periodOf(window.unit, cell), count: Number(cell.count) }))
    .sort(comparePeriods)
    .slice(-2);
  if (last && isInWindow(window, last) && isCutShort(last.count, before.count))
    cautions.add(CUT_SHORT, name + periodText(window.unit, last));
}

function wrongUnit(name: string, { unit }: Window): Invalid {
  const other = unit === 'month' ? 'week' : 'month';
  return new Invalid(
    `Parameter from asks for ${unit}s, but the deaths of ${name} are not by ${unit}. If they are by ${other}, write ${FORMS[other]}.`,
  );
}

function noteAbsent(window: Window, { name, periods }: Calendar, cautions: Cautions): void {
  const to = window.to ?? periods.findLast((period) => isInWindow(window, period)) ?? window.from;
  const present = new Set(periods.map((period) => periodText(window.unit, period)));
  for (const year of numbersFrom(window.from.year, to.year - window.from.year + 1)) {
    const asked = numbersFrom(1, window.unit === 'month' ? 12 : 52)
      .map((part) => ({ year, part }))
      .filter((period) => isInWindow({ ...window, to }, period));
    const absent = asked.map((period) => periodText(window.unit, period)).filter((text) => !present.has(text));
    if (absent.length > 2 && absent.length === asked.length)
      cautions.add(ABSENT, `${name}${absent[0]} to ${absent.at(-1)}`);
    else for (const text of absent) cautions.add(ABSENT, name + text);
  }
}

/** One calendar for each country that is grouped by. Countries that are added up have the periods that all of them have. */
export async function calendarsOf(
  view: TableView,
  selection: Selection,
  window: Window,
  cautions: Cautions,
): Promise<Calendar[]> {
  const { table } = view;
  const { unit } = window;
  if (!hasRole(table, unit)) throw wrongUnit(table.name, window);
  const yearColumns = yearColumnsOf(table);
  const country = yearColumns.filter((name) => name !== 'year');
  const by = [...yearColumns, unit];
  const cells = (await cellsOf(view, { filters: filtersOn(selection, [...by, 'month', 'week']), by })).rows.filter(
    hasDeaths,
  );
  const lacking = new Set<string>();
  for (const { values, name, lacks } of await yearsOf(view, selection)) {
    const year = Number(values.year);
    const isUsed =
      window.baseline.includes(year) || (year >= window.from.year && year <= (window.to?.year ?? Infinity));
    if (lacks.length === 0 || !isUsed) continue;
    lacking.add(keyOf(values, yearColumns));
    cautions.add(LACKS_COLUMN, `${lacks[0]} in ${name}`);
  }
  const isNamed = country.length === 0 || filtersOn(selection, country).some(({ exclude }) => !exclude);
  const all = [...indexBy(cells, country)].flatMap(([key, own]): Calendar[] => {
    const name = country.map((column) => `${labelOf(view, column, own[0][column])} `).join('');
    const dated = own.filter((cell) => cell.year !== null && cell[unit] !== null);
    if (dated.length === 0 && isNamed) throw wrongUnit(name.trim() || table.name, window);
    if (dated.length === 0) return cautions.add(OTHER_UNIT, name.trim()) ?? [];
    const periods = dated.filter((cell) => !lacking.has(keyOf(cell, yearColumns))).map((cell) => periodOf(unit, cell));
    noteCutShort(window, name, dated, cautions);
    return [{ key, name, periods: periods.sort(comparePeriods) }];
  });
  const isEverywhere = (period: Period) =>
    all.every(({ periods }) => periods.some((each) => !comparePeriods(each, period)));
  const calendars = country.some((column) => selection.by.includes(column))
    ? all
    : [{ key: keyOf({}, []), name: '', periods: all[0]?.periods.filter(isEverywhere) ?? [] }];
  for (const calendar of calendars) noteAbsent(window, calendar, cautions);
  return calendars;
}
