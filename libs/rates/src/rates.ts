import type { Row } from '@vitalstream/columns';
import type { RateParameters } from '@vitalstream/contract';
import { addColumn, type Figures, figuresOf, type Query } from '@vitalstream/query';
import { STANDARDS } from '@vitalstream/statistics';
import { countsFor } from './counts';
import { checkLifeTable } from './life-table';
import { type MeasureName, needsPopulation, POPULATION_MEASURES } from './measures';
import { checkAgesOnStandard } from './measures/adjusted-rate';
import type { RateOptions } from './measures/measure';
import { withDefaults } from './options';
import { computeMeasures } from './rate-tasks';
import { type Asked, keyOf } from './scans';

function notesOn(measures: readonly MeasureName[], { standard, method, before }: RateOptions): string[] {
  const hasRates = measures.includes('rate') || measures.includes('adjusted_rate');
  return [
    measures.includes('adjusted_rate') && `Adjusted to ${STANDARDS[standard].title}.`,
    hasRates && method === 'wonder' && "Rates and their 95% intervals are computed as CDC WONDER's are.",
    measures.includes('ypll') && `Years of life lost are those before age ${before}.`,
  ].filter((note) => note !== false);
}

/** The answer to a query, with the measures that need a population, and a row for each group that only has people. */
export async function figuresWithRates({
  view,
  query,
  options: given,
  others,
  run,
}: Asked<RateParameters>): Promise<Figures> {
  const measures = query.measures.map(({ name }) => name).filter(needsPopulation);
  if (measures.length === 0) return figuresOf(view, query);
  if (measures.includes('adjusted_rate')) checkAgesOnStandard(query);
  if (measures.includes('life_expectancy')) await checkLifeTable(view, query);
  const options = withDefaults(given);
  const kinds = measures.map((name) => POPULATION_MEASURES[name]);
  const figures = await figuresOf(view, { ...query, needsWholeYears: true } satisfies Query);
  for (const [name, column] of kinds.flatMap(({ columns }) => Object.entries(columns)))
    addColumn(figures, name, column);

  const counts = await countsFor(view, query, kinds, options, others);
  const computed = await run(computeMeasures, { counts, options, measures });
  const counted = new Map(figures.rows.map((row) => [keyOf(row, counts.by), row]));
  const noDeaths: Row = { hidden: 0, share: figures.rows.some(({ share }) => typeof share === 'number') ? 0 : null };
  return {
    ...figures,
    rows: computed.rows.map((row) => ({ ...row, ...(counted.get(keyOf(row, counts.by)) ?? noDeaths) })),
    unsuppressed: [...figures.unsuppressed, 'population'],
    notes: [...(figures.notes ?? []), ...notesOn(measures, options)],
    cautions: [...(figures.cautions ?? []), ...computed.cautions],
  };
}
