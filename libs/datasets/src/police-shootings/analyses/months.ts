import { countedRows, range } from '../../common/rows';
import { count, decimal, padded } from '../../kinds';
import { SHOOTING_COLUMNS } from '../shootings';
import { emptyYearsOf, keptValues, spanOf, victimAnalysis, VICTIMS } from './common';

function gapCautions(emptyYears: readonly number[]): string[] {
  if (emptyYears.length === 0) return [];
  return [
    `No victim at all is loaded for ${emptyYears.join(', ')}, yet every year in between counts as covered. ` +
      'If files are missing, the figures per year are too low: select the loaded years with the parameter year.',
  ];
}

export const victimsByMonth = victimAnalysis({
  id: 'victims-by-month',
  title: 'Victims by month',
  subject: 'Victims of fatal police shootings by month',
  description:
    'People killed in each calendar month, and that number divided by how often the month comes between the first ' +
    'and the last plausible date that is loaded, in the selected years.',
  columns: {
    month: SHOOTING_COLUMNS.month,
    victims: VICTIMS,
    years: count('Years covered'),
    per_year: decimal('Victims per year'),
  },
  charts: [{ kind: 'column', x: 'month', y: ['per_year', 'victims'], pick: true }],
  count(victims, input) {
    const { tables } = input;
    const rows = countedRows(victims, ['month'], 'victims');
    // The span is that of all rows: a month in which a filter finds nobody was covered all the same.
    const span = spanOf(tables.frame('shootings'));
    if (!span) return { rows: rows.map((row) => ({ ...row, years: null, per_year: null })) };
    const [first, last] = [span.first, span.last].map((date) => date.slice(0, 7));
    const selected = keptValues(input, 'year', range(parseInt(first), parseInt(last)));
    const timesCovered = (month: number) =>
      selected.map((year) => `${year}-${padded(month, 2)}`).filter((each) => each >= first && each <= last).length;
    const empty = emptyYearsOf(tables.frame('shootings')).filter((year) => selected.includes(year));
    return {
      rows: rows.map((row) => {
        const years = row.month === null ? null : timesCovered(Number(row.month));
        return { ...row, years, per_year: years ? Number(row.victims) / years : null };
      }),
      notes: [`The data runs from ${span.first} to ${span.last}. Compare months by their victims per year.`],
      cautions: gapCautions(empty),
    };
  },
});
