import { createHash } from 'node:crypto';
import { countWhere, decodePackedFrames, encodeFrames, type Frame, negate, sum } from '@vitalstream/columns';
import { countsOf, type Dataset, summariesOf, summaryId, type Table } from '@vitalstream/declarations';

/** Summaries by their ids. */
export type Summaries = Record<string, Frame>;

/** A sum's working memory is many times its input, so long lists are added up in steps. */
const BYTES_PER_STEP = 1 << 20;

const fingerprints = new WeakMap<Dataset, string>();

/** Changes when a release keeps other summaries of a data set. Those are then made anew from the stored columns. */
export function fingerprintOf(dataset: Dataset): string {
  let fingerprint = fingerprints.get(dataset);
  if (!fingerprint) {
    const ids = [...summariesOf(dataset).keys()].sort();
    fingerprints.set(dataset, (fingerprint = createHash('sha256').update(ids.join('\n')).digest('hex').slice(0, 12)));
  }
  return fingerprint;
}

/** The columns that `summariseRows` reads. */
export const summarisedColumns = (dataset: Dataset, table: Table) =>
  countsOf(dataset, table).flatMap(({ by, where = {} }) => [...by, ...Object.keys(where)]);

/** Every count that the analyses need of these rows. */
export function summariseRows(dataset: Dataset, table: Table, frame: Frame): Summaries {
  return Object.fromEntries(
    countsOf(dataset, table).map((count) => [summaryId(count), countWhere(frame, count.where ?? {}, count.by)]),
  );
}

/** Adds and subtracts summaries of equal ids. Counts are whole numbers, so subtracting is exact. */
export function addSummaries(added: readonly Summaries[], subtracted: readonly Summaries[] = []): Summaries {
  const ids = new Set([...added, ...subtracted].flatMap((summaries) => Object.keys(summaries)));
  const framesOf = (all: readonly Summaries[], id: string) => all.flatMap((summaries) => summaries[id] ?? []);
  return Object.fromEntries(
    [...ids].map((id) => [id, sum([...framesOf(added, id), ...framesOf(subtracted, id).map(negate)])]),
  );
}

export function addEncoded(summaries: readonly Uint8Array[]): Uint8Array {
  // Each step adds the total up again, so it waits for as much that is new.
  const stepBytes = Math.max(BYTES_PER_STEP, ...summaries.map(({ length }) => 2 * length));
  let held: Summaries[] = [];
  let bytes = 0;
  for (const encoded of summaries) {
    if (bytes > stepBytes) [held, bytes] = [[addSummaries(held)], 0];
    held.push(decodePackedFrames(encoded));
    bytes += encoded.length;
  }
  return encodeFrames(addSummaries(held));
}
