import type { DatasetInfo, DatasetList, FileRecord } from '@vitalstream/contract';
import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import { useStore } from './store';
import { token } from './token';

/** What the server holds now. The shell keeps it current. */
export interface Catalogue extends DatasetList {
  files: readonly FileRecord[];
}

export const EMPTY_CATALOGUE: Catalogue = { datasets: [], files: [], demo: false, tokenRequired: false };

export const CatalogueContext = createContext(EMPTY_CATALOGUE);

export const useCatalogue = (): Catalogue => useContext(CatalogueContext);

export const hasData = (dataset: DatasetInfo): boolean => dataset.tables.some((table) => table.loaded);

export const readyAnalyses = (dataset: DatasetInfo): DatasetInfo['analyses'] =>
  dataset.analyses.filter((analysis) => analysis.missing.length === 0);

/** Whether the server wants a token and this tab has none. */
export function useLocked(): boolean {
  const held = useStore(token);
  return useCatalogue().tokenRequired && held === '';
}

/** The tables that rates can divide by. */
export const usePopulations = (): { value: string; label: string }[] =>
  useCatalogue()
    .datasets.flatMap(({ tables }) => tables)
    .filter(({ loaded, roles }) => loaded && (roles.counts === 'people' || roles.people))
    .map(({ name, title }) => ({ value: name, label: title }));
