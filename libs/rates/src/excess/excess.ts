import type { ExcessParameters } from '@vitalstream/contract';
import { Invalid } from '@vitalstream/errors';
import { EXCESS_COLUMNS } from '@vitalstream/kinds';
import {
  addColumn,
  cellsOf,
  countColumn,
  type Figures,
  groupColumnsOf,
  remarksOn,
  whyNoDeaths,
} from '@vitalstream/query';
import { Cautions } from '../cautions';
import { checkRoles, whyNoYears } from '../roles';
import { type Asked, scanOf } from '../scans';
import { calendarsOf } from './calendars';
import { computeExcess } from './excess-task';
import { PANDEMIC, readWindow, type Window } from './window';

function baselineCautions({ baseline, from, to }: Window): string[] {
  const pandemic = baseline.filter((year) => PANDEMIC.includes(year));
  const overlaps = baseline.some((year) => year >= from.year && year <= (to?.year ?? Infinity));
  return [
    pandemic.length > 0 &&
      `The baseline includes the pandemic's deaths of ${pandemic.join(', ')}, so it expects too many.`,
    overlaps && 'The baseline includes periods that are compared with it, which hides a part of their excess.',
  ].filter((caution) => caution !== false);
}

export async function excessDeaths({ view, query, options, run }: Asked<ExcessParameters>): Promise<Figures> {
  const { table } = view;
  checkRoles('Excess deaths', whyNoDeaths(table) ?? whyNoYears(table));
  const window = readWindow(options);
  const { unit, per, baseline, from, to } = window;
  const timed = query.by.find((name) => ['year', 'month', 'week'].includes(name));
  if (timed)
    throw new Invalid(`Parameter by cannot be ${timed} here: choose the rows with per=period, per=year or per=total.`);
  const cautions = new Cautions();
  const calendars = await calendarsOf(view, query, window, cautions);

  const years = {
    column: 'year',
    parameter: 'from',
    values: baseline,
    ranges: [[from.year, to?.year ?? null] as const],
  };
  const selection = { ...query, filters: [...query.filters, years] };
  const groups = groupColumnsOf(table, query);
  const computed = await run(computeExcess, {
    window,
    by: Object.keys(groups),
    deaths: await scanOf(view, { ...selection, by: [...query.by, 'year', unit] }),
    calendarBy: query.by.filter((name) => name === table.roles?.country),
    calendars,
  });
  // An absent period is left out on both sides, so a partial year misleads nobody here.
  const remarks = await remarksOn(view, { ...selection, needsWholeYears: false }, await cellsOf(view, selection));
  const periods = { period: ['year', unit], year: ['year'], total: [] }[per];
  const columns = groupColumnsOf(table, { ...query, by: [...query.by, ...periods] });
  const unsuppressed = [...Object.keys(columns), 'expected'];
  for (const [name, column] of Object.entries({ count: countColumn(table), ...EXCESS_COLUMNS }))
    addColumn({ columns }, name, column);
  return {
    ...remarks,
    columns,
    rows: computed.rows,
    unsuppressed,
    summary: { baseline },
    notes: [...remarks.notes, `The baseline is fitted on ${baseline.join(', ')}.`],
    cautions: [...remarks.cautions, ...baselineCautions(window), ...cautions.all(), ...computed.cautions],
  };
}
