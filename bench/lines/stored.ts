import { cp } from 'node:fs/promises';
import { deathsFile, storeOf } from '../support/data';
import { withFolder } from '../support/folders';
import { inTurn, type Line, ratio, timeOf } from '../support/line';
import { ingest, serve } from '../support/product';

const SMALL_FILE_ROWS = 1000;

const startOn = (data: string) => serve(data, async (_, { startSeconds }) => ({ seconds: startSeconds }));

/** The store exists beforehand, so that creating it does not count against the empty one. */
function onEmptyStore<T>(work: (data: string) => Promise<T>): Promise<T> {
  return withFolder(async (data) => {
    await startOn(data);
    return work(data);
  });
}

export const stored: Line = {
  name: 'stored',
  title: 'With ten times the rows stored: adding a small file, and starting the server until it gives a result',
  run: ({ runs, deaths }) =>
    withFolder(async (full) => {
      await cp(await storeOf(10 * deaths), full, { recursive: true });
      // Another file in each round, as the same one would be a duplicate.
      const add = async (data: string, round: number) => ingest(await deathsFile(SMALL_FILE_ROWS, 2 + round), data);
      const [addFull, addEmpty, startFull, startEmpty] = await inTurn<{ seconds: number }>(
        runs,
        (round) => add(full, round),
        (round) => onEmptyStore((empty) => add(empty, round)),
        () => startOn(full),
        () => onEmptyStore(startOn),
      );
      const adding = [timeOf('Adding, full store', addFull), timeOf('Adding, empty store', addEmpty)] as const;
      const starting = [
        timeOf('Starting, full store', startFull),
        timeOf('Starting, empty store', startEmpty),
      ] as const;
      return {
        figures: [...adding, ...starting],
        goals: [
          { name: 'adding, full over empty', value: ratio(...adding), atMost: 2 },
          { name: 'starting, full over empty', value: ratio(...starting), atMost: 2 },
        ],
      };
    }),
};
