import { NotFound } from '@vitalstream/errors';
import { type Count, isCount, type Summary, summaryId } from './analysis';
import type { Dataset } from './dataset';
import type { Model } from './model';
import type { Table } from './table';

function find<T>(kind: string, name: string, all: readonly T[], nameOf: (item: T) => string): T {
  const found = all.find((item) => nameOf(item) === name);
  if (!found) throw new NotFound(`There is no ${kind} "${name}". There are: ${all.map(nameOf).join(', ')}.`);
  return found;
}

export const findDataset = (datasets: readonly Dataset[], id: string) => find('data set', id, datasets, (d) => d.id);
export const findAnalysis = (dataset: Dataset, id: string) => find('analysis', id, dataset.analyses, (a) => a.id);
export const findLayout = (table: Table, id: string) => find('layout', id, table.layouts, (layout) => layout.id);

export const modelsOf = (dataset: Dataset): Model[] => (dataset.models ?? []).map((model) => ({ ...model, dataset }));

export function findModel(models: readonly Model[], name: string): Model {
  const model = models.find((each) => each.name === name);
  if (model) return model;
  throw new NotFound(`There is no model "${name}". Choose from ${models.map((each) => each.name).join(', ')}.`);
}

export function findTable(datasets: readonly Dataset[], name: string): { dataset: Dataset; table: Table } {
  const all = datasets.flatMap((dataset) => dataset.tables.map((table) => ({ dataset, table })));
  return find('table', name, all, ({ table }) => table.name);
}

/** The count that shows which periods a file covers. */
export const periodCount = (table: Table): Count => ({ table: table.name, by: table.period ? [table.period] : [] });

/** The count that shows which rows of earlier files a file replaces. */
export const coverCount = (table: Table): Count => ({ table: table.name, by: table.replaces ?? [] });

/** Every summary that a data set keeps, by its id. */
export function summariesOf(dataset: Dataset): Map<string, Summary> {
  const declared = dataset.analyses.flatMap((analysis) => analysis.summaries ?? []);
  const periods = dataset.tables.filter((table) => !table.key).map(periodCount);
  const covers = dataset.tables.filter((table) => table.replaces).map(coverCount);
  return new Map([...declared, ...periods, ...covers].map((summary) => [summaryId(summary), summary]));
}

export function countsOf(dataset: Dataset, table: Table): Count[] {
  return [...summariesOf(dataset).values()].filter(isCount).filter((count) => count.table === table.name);
}

/** Whether a publication holds the table whole, rather than summaries of it. */
export const isSmall = (dataset: Dataset, table: Table) => table.key !== undefined && dataset.shardBy === undefined;

export const isPopulation = (table: Table) => table.isPopulation ?? table.roles?.counts === 'people';
