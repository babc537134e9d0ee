import { Inject, Injectable } from '@nestjs/common';
import { decodeFrame, EMPTY_FRAME, type Frame, sum, toRows } from '@vitalstream/columns';
import type { Counts, Profile } from '@vitalstream/contract';
import { type Catalogue, type Column, refOf, type Table } from '@vitalstream/declarations';
import { Invalid } from '@vitalstream/errors';
import { LoadStore, segmentsOf } from '@vitalstream/loads';
import {
  describeColumns,
  labelRows,
  profile,
  provenanceOf,
  type Publication,
  type Selection,
  sketch,
  sortRows,
  tabulate,
} from '@vitalstream/results';
import { WORKERS } from '@vitalstream/service';
import { bytesOfPart, type TablePart } from '@vitalstream/summaries';
import { mapLimited, type Task, type Workers } from '@vitalstream/workers';

export const MAX_GROUPS = 250_000;

const COUNT: Column = { title: 'Rows', type: 'integer', expects: 'a whole number', parse: Number };

/** Some columns of the rows of a table that meet some conditions. */
export interface TableQuery extends Pick<Selection, 'conditions' | 'columns'> {
  publication: Publication;
  table: Table;
  /** Stops the work, when nobody waits for it any more. */
  signal: AbortSignal;
}

/** Questions that no summary foresaw, answered from the stored columns on the worker threads. */
@Injectable()
export class TableQueries {
  constructor(
    @Inject(LoadStore) private readonly loads: LoadStore,
    @Inject(WORKERS) private readonly workers: Workers,
  ) {}

  async counts(query: TableQuery, limit?: number): Promise<Counts> {
    const { publication, table, columns: by } = query;
    let groups: Frame = EMPTY_FRAME;
    await this.scan(query, tabulate, (encoded) => {
      const part = decodeFrame(encoded);
      if (part.length <= MAX_GROUPS) groups = sum([groups, part]);
      if (Math.max(part.length, groups.length) > MAX_GROUPS) {
        throw new Invalid(`Parameter by makes more than ${MAX_GROUPS} groups. Use fewer columns, or add a filter.`);
      }
    });
    const columns = { ...Object.fromEntries(by.map((name) => [name, table.columns[name]])), count: COUNT };
    const rows = sortRows(toRows(groups, 'count'), columns);
    return {
      ...this.heading(query),
      columns: describeColumns(columns),
      rows: labelRows(rows.slice(0, limit), columns, publication),
      total: rows.length,
    };
  }

  async profile(query: TableQuery): Promise<Profile> {
    const { publication, table } = query;
    const parts: { rows: number; sketches: Uint8Array[] }[] = [];
    await this.scan(query, sketch, (part) => parts.push(part));
    const rows = parts.reduce((total, part) => total + part.rows, 0);
    const stored = publication.manifest.sources.reduce(
      (total, source) => total + (source.table === table.name ? source.rows : 0),
      0,
    );
    const columns = await mapLimited(describeColumns(table.columns).entries(), 1, async ([at, info]) => {
      const sketches = parts.map((part) => part.sketches[at]);
      return {
        ...info,
        label: undefined,
        ...(await this.workers.run(profile, { column: info.name, sketches }, sketches)),
      };
    });
    return { ...this.heading(query), rows, duplicatesRemoved: stored - rows, columns };
  }

  /** Runs a task on one chunk or shard after another, as fast as the caller takes the results. */
  async *stream(query: TableQuery, task: Task<Selection, Uint8Array, Catalogue>): AsyncGenerator<Uint8Array> {
    for (const read of this.partsOf(query)) {
      const whole = await read();
      for (const part of 'chunks' in whole ? whole.chunks.map((chunk) => ({ chunks: [chunk] })) : [whole])
        yield await this.run(query, task, part);
    }
  }

  private async scan<Output>(
    query: TableQuery,
    task: Task<Selection, Output, Catalogue>,
    take: (output: Output) => void,
  ): Promise<void> {
    await mapLimited(this.partsOf(query), this.workers.threads + 1, async (read) =>
      take(await this.run(query, task, await read())),
    );
  }

  private run<Output>(
    { table, conditions, columns, signal }: TableQuery,
    task: Task<Selection, Output, Catalogue>,
    part: TablePart,
  ): Promise<Output> {
    signal.throwIfAborted();
    return this.workers.run(task, { table: refOf(table), part, conditions, columns }, bytesOfPart(part));
  }

  private partsOf({ publication, table, columns, conditions }: TableQuery): (() => Promise<TablePart>)[] {
    const wanted = [...columns, ...Object.keys(conditions)];
    return segmentsOf(this.loads, publication, table).map((segment) => () => segment.read(wanted));
  }

  private heading({ publication, table }: TableQuery) {
    return {
      dataset: publication.dataset.id,
      table: table.name,
      title: table.title,
      ...provenanceOf(publication, [table.name]),
    };
  }
}
