// The steps in the life of a file's version, each a pure function from one entry to the next.
import { identityOf } from '@vitalstream/bucket';
import { checksumOf } from './counting';
import { datasetsOf, type FileEntry, type FileVersion, type Load, mainLoadsOf, servingOf } from './file-entry';
import { newId } from './ids';

export type Origin = Pick<FileVersion, 'stamp' | 'size' | 'options' | 'path' | 'order' | 'droppedAt'>;

export function waitingVersion({ stamp, size, options, path, order, droppedAt }: Origin): FileVersion {
  const unread = { starts: 0, bytesRead: 0, progressedAt: Date.now(), loads: [], warnings: [] };
  return { id: newId(), phase: 'waiting', stamp, size, options, path, order, droppedAt, ...unread };
}

/** Marks the data sets of these versions as needing a new publication. */
export function withUnpublished(entry: FileEntry, ...versions: (FileVersion | undefined)[]): FileEntry {
  const change = newId();
  return {
    ...entry,
    unpublished: { ...entry.unpublished, ...Object.fromEntries(datasetsOf(...versions).map((id) => [id, change])) },
  };
}

/** What a renamed file has to take the place of. A name that never counted hands on the one before it. */
export function formerName(old: FileEntry): FileEntry['renamedFrom'] {
  if (!old.latest || !servingOf(old)) return old.renamedFrom;
  return { name: old.name, stamp: old.latest.stamp, size: old.latest.size, checksum: checksumOf(old.latest) };
}

const readingOf = (version: FileVersion) =>
  mainLoadsOf(version)
    .map(({ checksum, conventions }) => `${checksum} ${conventions}`)
    .join();

/** The entry with its latest version swapped in for the earlier one. */
export function admitted(entry: FileEntry, version: FileVersion, loads: Load[]): FileEntry {
  const { earlier } = entry;
  const latest: FileVersion = { ...version, phase: 'admitted', loads, progressedAt: Date.now() };
  if (earlier && (version.rereads || readingOf(earlier) === readingOf(latest))) {
    // The same content again keeps its place among the files, so that touching a file changes no result.
    Object.assign(latest, { order: earlier.order, replaced: earlier.replaced });
  } else if (earlier) {
    latest.replaced = { checksum: checksumOf(earlier), droppedAt: earlier.droppedAt };
  }
  // A new file may get a removed one's inode, size and time, but hardly its content too.
  const old = entry.renamedFrom;
  const isLookalike = old?.checksum && identityOf(old) === identityOf(latest) && old.checksum !== checksumOf(latest);
  return withUnpublished(
    { ...entry, latest, earlier: undefined, renamedFrom: isLookalike ? undefined : old },
    latest,
    earlier,
  );
}

/** The entry as it was before its latest version came. */
export const reverted = (entry: FileEntry): FileEntry => ({ ...entry, latest: entry.earlier, earlier: undefined });

/** Notes that the version which counts could not be read anew. A new caution has to be published. */
export function markedStale(entry: FileEntry, version: FileVersion, stale: FileVersion['stale']): FileEntry {
  const marked = { ...entry, [entry.earlier ? 'earlier' : 'latest']: { ...version, stale } };
  return version.stale?.caution === stale?.caution ? marked : withUnpublished(marked, version);
}
