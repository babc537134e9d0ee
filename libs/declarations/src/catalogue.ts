import type { Dataset } from './dataset';
import { findDataset, findTable } from './lookup';
import type { Table } from './table';

/** The data sets that the product knows. The host makes it; services inject it, and tasks receive it. */
export class Catalogue {
  constructor(readonly datasets: readonly Dataset[]) {}

  get tables(): Table[] {
    return this.datasets.flatMap(({ tables }) => tables);
  }

  dataset(id: string): Dataset {
    return findDataset(this.datasets, id);
  }

  table(name: string): { dataset: Dataset; table: Table } {
    return findTable(this.datasets, name);
  }
}
