import { ColumnCache, decodeFrame, type Frame, sortFrame, uncachedBuffersOf, type Value } from '@vitalstream/columns';
import { refOf } from '@vitalstream/declarations';
import type { Segment } from '@vitalstream/loads';
import { columnsOfVector, mergeScans, type Plan, rulesOut, vectorsOfPlan } from '@vitalstream/query';
import { decodeVectors, mergeEncodedScans, possibleValues, scanLoan } from '@vitalstream/results';
import { bytesOfPart } from '@vitalstream/summaries';
import { mapLimited, upTo, type Workers } from '@vitalstream/workers';
import { LRUCache } from 'lru-cache';
import type { Reading } from './table-scanner';

/** Cached segments that one task scans and merges. More would keep too much of the cache in place. */
const MAX_SEGMENTS_A_TASK = 4;
/** Results wait to be merged until they take this much, as a merge costs as much as all that it holds. */
const BYTES_A_MERGE = 4 << 20;
/** Results smaller than this cost less to merge than to send to a thread. */
const MIN_SENT_BYTES = 1 << 15;
const MAX_KNOWN_PERIODS = 10_000;

const bytesIn = (scans: readonly Uint8Array[]) => scans.reduce((bytes, { length }) => bytes + length, 0);
const cacheId = ({ table }: Reading, { id }: Segment) => `${table.name} ${table.spec?.hash ?? ''} ${id}`;

/** Runs plans on the worker threads, over columns that stay decoded in their shared memory. */
export class CachedScans {
  private readonly cache: ColumnCache;
  private readonly periods = new LRUCache<string, readonly Value[]>({ max: MAX_KNOWN_PERIODS });

  constructor(
    private readonly workers: Workers,
    cacheBytes: number,
  ) {
    this.cache = new ColumnCache(cacheBytes);
  }

  async scan(reading: Reading, all: readonly Segment[], plan: Plan): Promise<Frame> {
    const segments = await this.withoutOtherPeriods(reading, all, plan);
    let held: Uint8Array[] = [];
    let mergedBytes = 0;
    const take = async (scanned: Uint8Array) => {
      held.push(scanned);
      if (bytesIn(held) - mergedBytes < BYTES_A_MERGE) return;
      held = [await this.merge(held, plan)];
      mergedBytes = bytesIn(held);
    };
    let taken = Promise.resolve();
    await mapLimited(this.batchesOf(reading, segments, plan), this.workers.threads + 1, (batch) => {
      const scanned = this.scanBatch(reading, batch, plan);
      return (taken = Promise.all([scanned, taken]).then(([result]) => take(result)));
    });
    // Groups come in an order that depends on the storage and the cache. It must not reach a sum or a list of cautions.
    if (bytesIn(held) < MIN_SENT_BYTES) return sortFrame(mergeScans(held.map(decodeFrame), plan));
    return decodeFrame(await this.merge(held, plan, { sorted: true }));
  }

  private merge(scans: Uint8Array[], plan: Plan, { sorted = false } = {}): Promise<Uint8Array> {
    return this.workers.run(mergeEncodedScans, { scans, plan, sorted }, scans);
  }

  private batchesOf(reading: Reading, segments: readonly Segment[], plan: Plan): Segment[][] {
    // Weights may be fractions, which add up alike only in one order.
    if (plan.weight !== undefined) return segments.map((segment) => [segment]);
    const names = vectorsOfPlan(reading.table, plan);
    const isCached = (segment: Segment) => this.cache.holds(cacheId(reading, segment), names);
    const cached = segments.filter(isCached);
    const { threads } = this.workers;
    const count = Math.min(cached.length, threads * Math.ceil(cached.length / threads / MAX_SEGMENTS_A_TASK));
    const start = (batch: number) => Math.round((batch * cached.length) / count);
    // Cached segments go first, or in a table that is too large the others would push them out just before their turn.
    // The others go alone, so that each needs little room.
    return [
      ...upTo(count).map((batch) => cached.slice(start(batch), start(batch + 1))),
      ...segments.filter((segment) => !isCached(segment)).map((segment) => [segment]),
    ];
  }

  private scanBatch(reading: Reading, segments: readonly Segment[], plan: Plan): Promise<Uint8Array> {
    const [table, { signal }] = [refOf(reading.table), reading];
    const sources = segments.map((segment) => ({
      id: cacheId(reading, segment),
      read: async (names: readonly string[]) => {
        signal.throwIfAborted();
        const part = await segment.read(names.flatMap(columnsOfVector));
        return this.workers.run(decodeVectors, { table, part, job: names }, bytesOfPart(part));
      },
    }));
    return this.cache.lend(sources, vectorsOfPlan(reading.table, plan), (loan) => {
      signal.throwIfAborted();
      return this.workers.run(scanLoan, { table, loan, plan }, uncachedBuffersOf(loan));
    });
  }

  /** A segment is listed with the periods of its whole file. Where only some are wanted, its own are looked up, once. */
  private async withoutOtherPeriods(reading: Reading, segments: readonly Segment[], { filters }: Plan) {
    const { table } = reading;
    const { period } = table;
    if (period === undefined || !filters.some(({ column }) => column === period)) return segments;
    const isUnwanted = rulesOut(table, filters, period);
    const kept = await mapLimited(segments, this.workers.threads + 1, async (segment) => {
      if (!segment.periods?.some(isUnwanted)) return true;
      if (segment.periods.every(isUnwanted)) return false;
      const id = cacheId(reading, segment);
      let periods = this.periods.get(id);
      if (!periods) {
        reading.signal.throwIfAborted();
        const part = await segment.read([period]);
        periods = await this.workers.run(possibleValues, { table: refOf(table), part, job: period }, bytesOfPart(part));
        this.periods.set(id, periods);
      }
      return !periods.every(isUnwanted);
    });
    return segments.filter((_, at) => kept[at]);
  }
}
