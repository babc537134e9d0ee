import cassandra from 'cassandra-driver';
import type { PublishedRows, ResultRows } from '../store';
import type { Session } from './session';

/**
 * A data set is one partition, and Cassandra applies a batch within a partition as one write. The writes' timestamps
 * come from the publication's version, not from a clock, so the latest publication wins in whatever order they arrive.
 */
export class CassandraResultRows implements ResultRows {
  private readonly table: string;

  constructor(
    private readonly session: Session,
    keyspace: string,
  ) {
    this.table = `"${keyspace}".result_rows`;
  }

  async version(dataset: string): Promise<number> {
    const query = `SELECT DISTINCT published FROM ${this.table} WHERE dataset = ?`;
    return (await this.session.select<{ published: number }>(query, [dataset])).at(0)?.published ?? 0;
  }

  replace(dataset: string, { version, snapshot, cautions, rows }: PublishedRows): Promise<void> {
    const [removedAt, writtenAt] = [2 * version, 2 * version + 1].map((time) => cassandra.types.Long.fromNumber(time));
    // Adding to a map, where an INSERT would replace it, leaves no tombstone.
    const update = `UPDATE ${this.table} USING TIMESTAMP ? SET`;
    const header = `${update} published = ?, snapshot = ?, cautions = cautions + ? WHERE dataset = ?`;
    const row = `${update} total = ?, measure = ?, value = ?, texts = texts + ?, numbers = numbers + ?
      WHERE dataset = ? AND analysis = ? AND version = ? AND position = ?`;
    // The driver writes an empty list as no bytes, for which Cassandra refuses the whole batch.
    const stated = Object.fromEntries(Object.entries(cautions).filter(([, texts]) => texts.length > 0));
    return this.session.batch([
      { query: `DELETE FROM ${this.table} USING TIMESTAMP ? WHERE dataset = ?`, params: [removedAt, dataset] },
      { query: header, params: [writtenAt, version, snapshot, stated, dataset] },
      // The driver leaves what is undefined unset.
      ...rows.map(({ analysis, position, total, measure, value, texts, numbers }) => ({
        query: row,
        params: [writtenAt, total, measure, value, texts, numbers, dataset, analysis, version, position],
      })),
    ]);
  }
}
