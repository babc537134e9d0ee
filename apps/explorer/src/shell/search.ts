import type { AnalysisInfo, DatasetInfo, TableInfo } from '@vitalstream/contract';
import type { Cause } from '../api/use-causes';
import { askedAs } from '../pages/tables/asked-as';
import { hasMeasure, hasPopulation, hasRole, KINDS, kindsOf, questionOf } from '../pages/tables/question';
import { href } from '../state/address';

export interface Link {
  title: string;
  href: string;
}

const MAX_CAUSES = 4;

/** Other words for a measure or a kind of question. */
const SYNONYMS: Record<string, string> = {
  adjusted_rate: 'age-adjusted age-standardised age-standardized mortality death rates',
  rate: 'crude mortality death rates',
  ypll: 'ypll premature potential',
  trend: 'trends joinpoint annual percent change apc',
  excess: 'excess mortality baseline pandemic',
  'life-table': 'life expectancy survival curve',
  counts: 'cross-tabulate crosstab',
};

const plain = (text: string) => text.toLowerCase().replaceAll(/[-_]/g, ' ');

const has = (search: string, ...texts: (string | undefined)[]) =>
  plain(search)
    .split(/\s+/)
    .every((word) => plain(texts.join(' ')).includes(word.replace(/(?<=...)s$/, '')));

export const findAnalyses = (dataset: DatasetInfo, search: string): AnalysisInfo[] =>
  dataset.analyses.filter(({ id, title, subject, description, columns }) =>
    has(
      search,
      dataset.title,
      id,
      title,
      subject,
      description,
      ...columns.map((column) => `${column.title} ${SYNONYMS[column.name] ?? ''}`),
    ),
  );

/** The questions to a table that a search may mean: its measures, its kinds of question, and the causes found. */
export function findQuestions(table: TableInfo, search: string, causes: readonly Cause[]): Link[] {
  const question = questionOf(table, 'query', new URLSearchParams());
  const asking = (query: Record<string, string>) => href(['tables', table.name, 'query'], new URLSearchParams(query));
  const hasRates = hasPopulation(question);
  const measures = table.measures
    .filter(({ name, title, columns }) => !columns && hasRates && has(search, title, SYNONYMS[name]))
    .map(({ name, title }) => ({ title, href: asking({ measures: name }) }));
  const kinds = kindsOf(table)
    .filter((kind) => has(search, KINDS[kind].title, SYNONYMS[kind]) && (kind !== 'life-table' || hasRates))
    .map((kind) => ({ title: KINDS[kind].title, href: askedAs(question, kind) }));
  const rate: Record<string, string> =
    hasRates && hasMeasure(table, 'adjusted_rate') ? { measures: 'adjusted_rate' } : {};
  const ofCauses = causes
    .filter(({ column }) => hasRole(table, column))
    .slice(0, MAX_CAUSES)
    .map(({ title, column, value }) => ({ title, href: asking({ [column]: value, ...rate }) }));
  const whole = has(search, table.title, table.name) ? [{ title: 'Any question', href: asking({}) }] : [];
  return [...whole, ...measures, ...kinds, ...ofCauses];
}
