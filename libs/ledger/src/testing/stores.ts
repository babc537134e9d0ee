import { emptyTally } from '@vitalstream/cleaning';
import type { Store } from '@vitalstream/store';

/** The store as a process sees it that dies after this many writes. */
export function dyingAfter(store: Store, writes: number): Store {
  const mortal =
    (call) =>
    (...args) =>
      writes-- > 0 ? call(...args) : Promise.reject(new Error('killed'));
  const { registers, documents } = store;
  return {
    ...store,
    registers: { ...registers, swap: mortal(registers.swap) },
    documents: { ...documents, put: mortal(documents.put), remove: mortal(documents.remove) },
  };
}

export const loadOf = (id: string, checksum: string) => ({
  ...{ id, member: id, dataset: 'registry', table: 'people', revision: 1, checksum, conventions: ' ' },
  ...{ chunks: 1, columns: [], tally: emptyTally(), warnings: [], firstLine: 2, opening: checksum },
});
