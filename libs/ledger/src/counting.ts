import { createHash } from 'node:crypto';
import type { PublishedLoad } from '@vitalstream/results';
import { type FileEntry, type FileVersion, type Load, mainLoadsOf, servingOf } from './file-entry';

export interface FileLoad {
  file: string;
  load: Load;
}

/** The same bytes read with another date order are other rows, and so are those read for an extra table. */
export const contentOf = (load: Load) => `${load.checksum} ${load.conventions}${load.extra ? ` ${load.table}` : ''}`;

/** Every admitted load, oldest first. */
function admittedLoads(entries: readonly FileEntry[]): FileLoad[] {
  return entries
    .flatMap((entry) => [servingOf(entry) ?? []].flat().map((version) => ({ file: entry.name, version })))
    .sort((a, b) => a.version.order - b.version.order)
    .flatMap(({ file, version }) => version.loads.map((load) => ({ file, load })));
}

/** For each content, the load that counts: the oldest, unless a later release read it anew. The rest are duplicates. */
export function countingLoads(entries: readonly FileEntry[]): Map<string, FileLoad> {
  const counting = new Map<string, FileLoad>();
  for (const candidate of admittedLoads(entries)) {
    const rival = counting.get(contentOf(candidate.load));
    if (!rival || candidate.load.revision > rival.load.revision) counting.set(contentOf(candidate.load), candidate);
  }
  return counting;
}

export function publishedLoadOf({ file, load }: FileLoad): PublishedLoad {
  const { id, table, spec, chunks, columns, tally, periods = [], covers } = load;
  return { load: id, file, table, spec, chunks, columns, rows: tally.stored, periods, covers };
}

/** What a data set's publication should be made of, oldest first. */
export function sourcesOf(entries: readonly FileEntry[], dataset: string): PublishedLoad[] {
  return [...countingLoads(entries).values()].filter(({ load }) => load.dataset === dataset).map(publishedLoadOf);
}

/** Their order counts, since it decides which row of a key wins. */
export const sameLoads = (a: readonly PublishedLoad[], b: readonly PublishedLoad[]) =>
  a.length === b.length && a.every(({ load }, at) => load === b[at].load);

/** A file's checksum is that of its content or, for several members, a hash of theirs. */
export function checksumOf(version: FileVersion): string | null {
  const loads = mainLoadsOf(version);
  const checksums = loads.flatMap(({ checksum }) => checksum ?? []);
  if (checksums.length < loads.length || loads.length === 0) return null;
  return loads.length === 1 ? checksums[0] : createHash('sha256').update(checksums.sort().join()).digest('hex');
}
