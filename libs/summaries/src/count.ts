import { createHash } from 'node:crypto';
import { countWhere, decodePackedFrames, encodeFrames, type Frame, negate, sum } from '@vitalstream/columns';
import { countsOf, type Dataset, summariesOf, summaryId, type Table } from '@vitalstream/declarations';

/** Summaries by their ids. */
export type Summaries = Record<string, Frame>;

/** A sum's working memory is many times its input, so long lists are added up in steps. */
const ROWS_PER_STEP = 1 << 18;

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

function sumInSteps(frames: readonly Frame[]): Frame {
  let held: Frame[] = [];
  let newRows = 0;
  for (const frame of frames) {
    // Each step adds the total up again, so it waits for as much that is new.
    if (newRows > ROWS_PER_STEP && newRows > 2 * held[0].length) [held, newRows] = [[sum(held)], 0];
    held.push(frame);
    newRows += frame.length;
  }
  return sum(held);
}

/** Adds and subtracts summaries of equal ids. Counts are whole numbers, so subtracting is exact. */
export function addSummaries(added: readonly Summaries[], subtracted: readonly Summaries[] = []): Summaries {
  const ids = new Set([...added, ...subtracted].flatMap((summaries) => Object.keys(summaries)));
  const framesOf = (all: readonly Summaries[], id: string) => all.flatMap((summaries) => summaries[id] ?? []);
  return Object.fromEntries(
    [...ids].map((id) => [id, sumInSteps([...framesOf(added, id), ...framesOf(subtracted, id).map(negate)])]),
  );
}

export const addEncoded = (summaries: readonly Uint8Array[]): Uint8Array =>
  encodeFrames(addSummaries(summaries.map(decodePackedFrames)));
