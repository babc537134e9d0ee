// Typed arrays lie outside V8's heap. Code that makes many of them and few objects seldom fills the young generation,
// so spent arrays pile up until V8 marks the whole heap. Collecting the young generation between tasks, when hardly any
// of it is alive, costs a hundredth of that, and gives the memory back while the processor still has it in its caches.
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { isMainThread } from 'node:worker_threads';

type Collector = (options: { type: 'minor' }) => void;

/** The main thread's arrays wait in queues. One that lives through two collections can only be freed by a full one. */
const BYTES_BETWEEN_COLLECTIONS = (isMainThread ? 8 : 4) << 20;

let collector: Collector | undefined;
let leastBytes = Infinity;

/** Undefined if another thread took the flag back meanwhile. */
function findCollector(): Collector | undefined {
  setFlagsFromString('--expose-gc');
  const found = runInNewContext('globalThis.gc') as Collector | undefined;
  // A thread that starts later takes the build's bytecode only under the build's flags.
  setFlagsFromString('--no-expose-gc');
  return found;
}

/** Frees this thread's spent arrays, if it has made enough new ones to be worth it. */
export function freeSpentArrays(): void {
  const bytes = getHeapStatistics().external_memory;
  leastBytes = Math.min(leastBytes, bytes);
  if (bytes - leastBytes < BYTES_BETWEEN_COLLECTIONS) return;
  (collector ??= findCollector())?.({ type: 'minor' });
  leastBytes = bytes;
}
