import { isArrayBuffer } from 'node:util/types';
import { type Frame, isList, isPlain } from './frame';

/**
 * Frees the whole buffers under these arrays at once, but for those under `kept`, by sending them to a closed port. Left
 * to the garbage collector, they would pile up, and make it search the whole heap after every few dozen megabytes.
 */
export function free(arrays: readonly ArrayBufferView[], kept: readonly ArrayBufferView[] = []): void {
  const inUse = new Set(kept.map(({ buffer }) => buffer));
  const buffers = [...new Set(arrays.map(({ buffer }) => buffer))].filter(isArrayBuffer);
  // A smaller one may be Node's shared pool.
  const large = buffers.filter((buffer) => buffer.byteLength > Buffer.poolSize && !inUse.has(buffer));
  if (large.length === 0) return;
  const { port1: port } = new MessageChannel();
  port.close();
  port.postMessage(null, large);
}

export const arraysOf = ({ columns, weights }: Frame): ArrayBufferView[] => [
  ...Object.values(columns).flatMap((vector): ArrayBufferView[] => {
    if (isList(vector)) return [vector.items, vector.offsets];
    return [isPlain(vector) ? vector.numbers : vector.codes];
  }),
  ...(weights ? [weights] : []),
];
