import type { Bus, Topic } from '@vitalstream/bus';
import type { Tally } from '@vitalstream/cleaning';
import type { RefusalCode } from '@vitalstream/errors';
import type { Reading } from '@vitalstream/formats';

export interface ChunkRef {
  file: string;
  load: string;
  chunk: number;
}

/** The head of each topic's messages. */
export interface Heads {
  /** A file is waiting in the ledger. */
  dropped: { file: string };
  /** The body is whole records, as the file has them. */
  raw: ChunkRef & { reading: Reading };
  /** The body is an encoded frame. With a refusal, there is none. `revision` is that of the cleaner's table. */
  clean: ChunkRef &
    ({ table: string; spec?: string; revision?: number; tally: Tally } | { refusal: string; code?: RefusalCode });
  /** The body is a JSON list of rejected rows. */
  rejected: ChunkRef;
  /** A data set's files have changed in the ledger. */
  publish: { dataset: string };
  published: { dataset: string; version: number };
  /** Someone has asked for a training, as the model's state shows. */
  train: { model: string };
  /** It keeps the key and the body of the message that failed. */
  'dead-letter': { topic: Topic; group: string; reason: string; head: unknown };
}

export const chunkKey = ({ load, chunk }: ChunkRef) => `${load}/${chunk}`;

/** A chunk's key names its load, even when the rest of its message cannot be read. */
export function parseChunkKey(key: string): Omit<ChunkRef, 'file'> | undefined {
  const match = /^([\da-f-]+)\/(\d+)$/.exec(key);
  return match ? { load: match[1], chunk: Number(match[2]) } : undefined;
}

export function send<T extends keyof Heads>(
  bus: Bus,
  topic: T,
  key: string,
  head: Heads[T],
  body?: Uint8Array,
  released?: () => void,
): Promise<void> {
  return bus.publish(topic, { key, head, body }, released);
}

/** Keyed by data set, so that one aggregator publishes each. */
export async function requestPublication(bus: Bus, datasets: Iterable<string>): Promise<void> {
  for (const dataset of datasets) await send(bus, 'publish', dataset, { dataset });
}

/** How far an ingestor may run ahead of the aggregator, for each file. */
export const MAX_CHUNKS_IN_FLIGHT = 16;
