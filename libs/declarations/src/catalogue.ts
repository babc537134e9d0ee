import type { Dataset } from './dataset';
import { findDataset, findModel, findTable, modelsOf } from './lookup';
import type { Model } from './model';
import type { Ref, Spec } from './spec';
import type { Table } from './table';

export interface TableInDataset {
  dataset: Dataset;
  table: Table;
}

export interface UserTable {
  name: string;
  /** How a file would be read now. The spec that serves is that of the table's publication. */
  spec: string;
  /** The hash of the schema that its user stated, if any. A load of another edition is stale. */
  edition?: string;
}

/** Where users' tables are kept. Every call but `spec` asks the store, so replicas never disagree. */
export interface UserTables {
  spec(hash: string): Promise<Spec>;
  get(name: string): Promise<UserTable | undefined>;
  list(): Promise<UserTable[]>;
}

const NO_USER_TABLES: UserTables = {
  spec: () => Promise.reject(new Error('This catalogue has no store, and so no tables of users.')),
  get: async () => undefined,
  list: async () => [],
};

function cannotCompile(): never {
  throw new Error('This catalogue compiles no specs.');
}

/** The data sets that the product knows. The host makes it; services inject it, and tasks receive it. */
export class Catalogue {
  readonly models: readonly Model[];

  constructor(
    /** The built-in ones. */
    readonly datasets: readonly Dataset[],
    private readonly compile: (spec: Spec) => Dataset = cannotCompile,
    private readonly users = NO_USER_TABLES,
  ) {
    this.models = datasets.flatMap(modelsOf);
  }

  /** The built-in ones. */
  get tables(): Table[] {
    return this.datasets.flatMap(({ tables }) => tables);
  }

  dataset(ref: Ref): Dataset {
    return typeof ref === 'string' ? findDataset(this.datasets, ref) : this.compile(ref);
  }

  model(name: string): Model {
    return findModel(this.models, name);
  }

  table(ref: Ref): TableInDataset {
    if (typeof ref === 'string') return findTable(this.datasets, ref);
    const dataset = this.compile(ref);
    return { dataset, table: dataset.tables[0] };
  }

  /** The data set of a stored spec. */
  async compiled(hash: string): Promise<Dataset> {
    return this.compile(await this.users.spec(hash));
  }

  /** The table of a load, as that load was read. */
  async tableOf({ table, spec }: { table: string; spec?: string }): Promise<TableInDataset> {
    return this.table(spec === undefined ? table : await this.users.spec(spec));
  }

  /** A built-in table or a user's. To answer a question, take the table from its data set's publication. */
  async find(name: string): Promise<TableInDataset> {
    if (this.tables.some((table) => table.name === name)) return this.table(name);
    const own = await this.users.get(name);
    // Users' tables are not listed in the error, as they need the token.
    return this.tableOf({ table: name, spec: own?.spec });
  }

  /** The built-in data sets, and then the users'. */
  async all(): Promise<Dataset[]> {
    const own = await Promise.all((await this.users.list()).map(({ spec }) => this.compiled(spec)));
    return [...this.datasets, ...own];
  }

  /** The edition of each user's table that has a stated schema. */
  async editions(): Promise<Map<string, string>> {
    return new Map((await this.users.list()).flatMap(({ name, edition }) => (edition ? [[name, edition]] : [])));
  }
}
