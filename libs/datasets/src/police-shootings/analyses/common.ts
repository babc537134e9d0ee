import { distinct, type Frame, type Row, select, type Value, vectorOf, where } from '@vitalstream/columns';
import type { Analysis, Column, Input, Output } from '@vitalstream/declarations';
import { sum } from '@vitalstream/statistics';
import { grouped } from '@vitalstream/values';
import { filtersOn } from '../../common/parameters';
import { countMissing, numbersIn, range, withShare } from '../../common/rows';
import { count, percent } from '../../kinds';
import { SHOOTING_COLUMNS } from '../shootings';

export const FILTERS = filtersOn('shootings', SHOOTING_COLUMNS, ['year', 'state', 'race', 'gender', 'weapon', 'flee']);
export const VICTIMS = count('Victims');

interface VictimAnalysis extends Omit<Analysis, 'needs' | 'parameters' | 'compute'> {
  parameters?: Analysis['parameters'];
  /** Gets the selected victims, and gives rows that count them under `victims`. */
  count(victims: Frame, input: Input): Output;
}

/** An analysis that takes the common filters, and adds each row's share of the victims that it counts. */
export function victimAnalysis({ count, columns, parameters, ...analysis }: VictimAnalysis): Analysis {
  const share: Column = percent('Share of victims');
  return {
    ...analysis,
    needs: ['shootings'],
    parameters: { ...FILTERS, ...parameters },
    columns: { ...columns, share },
    compute(input) {
      const output = count(input.filter(input.tables.frame('shootings')), input);
      return { ...output, rows: withShare(output.rows, 'victims', totalVictims(output.rows)) };
    },
  };
}

export const totalVictims = (rows: readonly Row[]): number => sum(numbersIn(rows, 'victims'));

/** The victims of one race, or without one, whom the other filters select. */
export function victimsOfRace({ tables, filter }: Input, race: string | null): Frame {
  const others = Object.keys(SHOOTING_COLUMNS).filter((name) => name !== 'race');
  return filter(select(where(tables.frame('shootings'), { race: [race] }), others));
}

export function missingRaceCautions(victims: Frame): string[] {
  const missing = countMissing(victims, 'race');
  const share = ((100 * missing) / victims.length).toFixed(1);
  return missing > 0 ? [`No race is recorded for ${grouped(missing)} of ${grouped(victims.length)} (${share}%).`] : [];
}

/** The first and last date that is loaded. One mistyped year must not stretch it, so implausible dates are left out. */
export function spanOf(shootings: Frame): { first: string; last: string } | undefined {
  const dates = distinct(shootings, 'date')
    .filter((date) => typeof date === 'string')
    .filter((date) => !SHOOTING_COLUMNS.date.implausible?.test(date))
    .sort();
  return dates.length > 0 ? { first: dates[0], last: dates[dates.length - 1] } : undefined;
}

/** The years within the span in which nobody at all is recorded, as when their files are not loaded. */
export function emptyYearsOf(shootings: Frame): number[] {
  const span = spanOf(shootings);
  const held = new Set(distinct(shootings, 'year'));
  return span ? range(parseInt(span.first), parseInt(span.last)).filter((year) => !held.has(year)) : [];
}

/** Those of a column's values that the filters keep, whatever form they have. */
export const keptValues = ({ filter }: Input, column: string, values: readonly Value[]): readonly Value[] =>
  distinct(filter({ length: values.length, columns: { [column]: vectorOf(values) } }), column);
