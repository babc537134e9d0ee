import { createHash } from 'node:crypto';
import type { PublishedLoad } from '@vitalstream/results';
import { type FileEntry, type FileVersion, type Load, mainLoadsOf, servingOf } from './file-entry';
import { shortHash } from './ids';

/** The same bytes are other rows when they are read with another date order, or for another table. */
export const contentOf = ({ table, checksum, conventions }: Load) => shortHash(`${table} ${checksum} ${conventions}`);

/** For each content, the load that counts. The others are duplicates. */
export type Counting = Map<string, { file: string; version: FileVersion; load: Load }>;

/** The oldest load of a content counts, unless another is of a later reading. */
export function countingLoads(entries: Iterable<FileEntry>): Counting {
  const counting: Counting = new Map();
  const serving = [...entries].flatMap((entry) => {
    const version = servingOf(entry);
    return version ? { file: entry.name, version } : [];
  });
  for (const { file, version } of serving.sort((a, b) => byOrder(a.version, b.version) || (a.file < b.file ? -1 : 1))) {
    for (const load of version.loads) {
      const content = contentOf(load);
      const rival = counting.get(content);
      const isFresher = rival?.version.stale?.caution !== undefined && !version.stale;
      if (!rival || isFresher || load.revision > rival.load.revision) counting.set(content, { file, version, load });
    }
  }
  return counting;
}

export function publishedLoadOf(file: string, version: FileVersion, load: Load): PublishedLoad {
  const { id, table, spec, chunks, columns, tally, periods = [], covers, sample } = load;
  return {
    ...{ load: id, file, table, spec, chunks, columns, rows: tally.stored, periods, covers, sample },
    order: version.order + version.loads.indexOf(load) / version.loads.length,
    content: contentOf(load),
    stale: version.stale?.caution,
  };
}

export const byOrder = (a: { order: number }, b: { order: number }) => a.order - b.order;

/** What these files give to a data set's publication, oldest first. */
export function sourcesOf(entries: Iterable<FileEntry>, dataset: string): PublishedLoad[] {
  return [...countingLoads(entries).values()]
    .filter(({ load }) => load.dataset === dataset)
    .map(({ file, version, load }) => publishedLoadOf(file, version, load))
    .sort(byOrder);
}

/** Their order counts, since it decides which row of a key wins. */
export const sameSources = (a: readonly PublishedLoad[], b: readonly PublishedLoad[]) =>
  a.length === b.length && a.every(({ load, stale }, at) => load === b[at].load && stale === b[at].stale);

/** A file's checksum is that of its content or, for several members, a hash of theirs. */
export function checksumOf(version: FileVersion): string | null {
  const loads = mainLoadsOf(version);
  const checksums = loads.flatMap(({ checksum }) => checksum ?? []);
  if (checksums.length < loads.length || loads.length === 0) return null;
  return loads.length === 1 ? checksums[0] : createHash('sha256').update(checksums.sort().join()).digest('hex');
}
