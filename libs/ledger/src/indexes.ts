import { type InventoryItem, spreadOver } from '@vitalstream/loads';
import { contentOf } from './counting';
import { type FileEntry, loadsOf, servingOf } from './file-entry';

/** Points from an index to an entry. No key is ever used again, so a row that an entry has outgrown is safe to remove. */
export interface IndexRow {
  partition: string;
  key: string;
  file: string;
  order?: number;
  dataset?: string;
  /** When it was written. */
  at?: number;
}

/** Files that wait for an ingestor, or are being read. */
export const UNREAD = spreadOver('unread', 8);
/** Files that wait for an aggregator: to be admitted, or to have a change published. */
export const UNPUBLISHED = spreadOver('unpublished', 8);
/** Files whose serving version has a load of this content. */
export const contentPartition = (content: string) => `content/${content}`;

export function pendingRowsOf({ name: file, latest, unpublished }: FileEntry): IndexRow[] {
  const partition = UNPUBLISHED.of(file);
  const changes = Object.entries(unpublished).map(([dataset, change]) => {
    return { partition, key: `${change} ${dataset}`, file, dataset };
  });
  if (latest?.phase === 'waiting' || latest?.phase === 'reading')
    return [...changes, { partition: UNREAD.of(file), key: latest.id, file, order: latest.order }];
  // A file of several data sets is admitted with that of its first member.
  if (latest?.phase === 'sealed')
    return [...changes, { partition, key: latest.id, file, dataset: latest.loads[0].dataset }];
  return changes;
}

export function indexRowsOf(entry: FileEntry): IndexRow[] {
  const contents = (servingOf(entry)?.loads ?? []).map((load) => {
    return { partition: contentPartition(contentOf(load)), key: load.id, file: entry.name };
  });
  return [...pendingRowsOf(entry), ...contents];
}

export const sameRow = (a: IndexRow, b: IndexRow) => a.key === b.key && a.partition === b.partition;

/** What a change leaves for the sweeper: the loads that go, and the chunks of a version that it admits or refuses. */
export function leftoversOf(before: FileEntry, after: FileEntry): InventoryItem[] {
  const kept = new Set(loadsOf(after).map(({ id }) => id));
  const gone = loadsOf(before).filter(({ id }) => !kept.has(id));
  const { latest } = after;
  const isDecided =
    latest && [before.latest, before.earlier].every((was) => was?.id !== latest.id || was.phase !== latest.phase);
  const decided = (phase: string) => (isDecided && latest.phase === phase ? latest.loads : []);
  return (
    [
      ['load', gone],
      ['refused-rows', decided('refused')],
      ['loose-chunks', decided('admitted')],
    ] as const
  ).flatMap(([kind, loads]) =>
    loads.map(({ id, dataset, table, spec, fingerprint, chunks, columns }) => {
      return { kind, id, dataset, file: after.name, table, spec, fingerprint, chunks, columns };
    }),
  );
}
