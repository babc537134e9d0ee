import type { Readable, Store, StoreTable } from '@vitalstream/store';
import { metrics } from '@vitalstream/telemetry';

/** The same store, with the time of each call in the metrics. `onFailure` hears of each call that fails. */
export function measured(store: Store, onFailure: (error: unknown) => void): Store {
  function timed<Args extends unknown[], Result>(operation: string, call: (...args: Args) => Promise<Result>) {
    metrics.store.zero({ operation });
    const histogram = metrics.store.labels({ operation });
    return async (...args: Args): Promise<Result> => {
      const start = performance.now();
      try {
        return await call(...args);
      } catch (error) {
        onFailure(error);
        throw error;
      } finally {
        histogram.observe((performance.now() - start) / 1000);
      }
    };
  }

  const reading = <V>(source: Readable<V>): Readable<V> => ({
    get: timed('get', source.get.bind(source)),
    list: timed('list', source.list.bind(source)),
  });

  const table = <V>(source: StoreTable<V>): StoreTable<V> => ({
    ...reading(source),
    listAll: timed('list', source.listAll.bind(source)),
    put: timed('put', source.put.bind(source)),
    remove: timed('remove', source.remove.bind(source)),
  });

  const { resultRows } = store;
  return {
    registers: { ...reading(store.registers), swap: timed('swap', store.registers.swap.bind(store.registers)) },
    documents: table(store.documents),
    results: table(store.results),
    resultRows: resultRows && {
      version: timed('get', resultRows.version.bind(resultRows)),
      replace: timed('put', resultRows.replace.bind(resultRows)),
    },
    blobs: table(store.blobs),
    check: () => store.check(),
    close: () => store.close(),
  };
}
