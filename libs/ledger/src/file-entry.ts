import type { Notice, Tally } from '@vitalstream/cleaning';
import type { Value } from '@vitalstream/columns';
import type { RefusalCode } from '@vitalstream/errors';

/** One reading of one table in a file. An archive has a load for each member. */
export interface Load {
  id: string;
  /** Its path inside an archive, or ''. */
  member: string;
  /** It reads the same rows as the load before it, for another table. The file's record counts them once. */
  extra?: boolean;
  /** It is one of our made-up samples. */
  sample?: boolean;
  dataset: string;
  table: string;
  revision: number;
  /** Of a user's table: the hashes of the spec by which it was read, and of the schema that was then stated. */
  spec?: string;
  edition?: string;
  /** Of the summaries that were kept of its data set when it was read. */
  fingerprint?: string;
  /** The line of the file on which its first chunk starts; null when its records carry their own. */
  firstLine: number | null;
  /** Of its first bytes and the file's size: tells a likely duplicate before the checksum is known. */
  opening: string;
  /** The chunks that the aggregator has stored, and what became of their rows. Final once the file is sealed. */
  chunks: number;
  tally: Tally;
  columns: string[];
  checksum?: string;
  /** What the user stated, or the file showed, about how it writes values. */
  conventions: string;
  /** The values of the table's period column. Set on admission. */
  periods?: Value[];
  /** The combinations of the columns in the table's `replaces`. Set on admission. */
  covers?: string[];
  warnings: Notice[];
}

/** waiting → reading (ingestor) → sealed → admitted (aggregator). Each but the last may turn to refused instead. */
export type Phase = 'waiting' | 'reading' | 'sealed' | 'admitted' | 'refused';

/** What the product could read at some time. A file that was judged by earlier readers may be read again. */
export interface Readers {
  /** `READERS_RELEASE`. */
  release: number;
  /** The sum of the built-in tables' revisions, which rises with every new table or column. */
  tables: number;
  /** A hash of the schemas that users had stated. */
  schemas: string;
}

/** Format 1 stored no code. */
export type RefusalNotice = Notice & { code?: RefusalCode };

/** One version of a file. */
export interface FileVersion {
  id: string;
  phase: Phase;
  /** The bucket's stamp of the version. */
  stamp: string;
  /** Where it lies, for a file that is read in place rather than from the bucket. */
  path?: string;
  /** Lines such as `date_order=dmy`. */
  options: string;
  size: number;
  droppedAt: number;
  /** Where two files hold the same key, the higher wins; where they hold the same content, the lower. */
  order: number;
  /** How often an ingestor has started on it. Each start has loads of its own, so that none mixes with another's. */
  starts: number;
  /** How often a process has ended, unasked, while it worked on this version. */
  crashes?: number;
  lease?: { owner: string; until: number };
  bytesRead: number;
  /** When it last moved on. */
  progressedAt: number;
  loads: Load[];
  warnings: Notice[];
  error?: RefusalNotice;
  /** Of a refused version that could be a table of its own: a name that no table had. */
  freeName?: string;
  /** Of a schema, which has no loads: its table. */
  schemaOf?: string;
  /** Those that judged it. Format 1 stored none. */
  readers?: Readers;
  /** It is the earlier version's original, read anew. */
  rereads?: boolean;
  /** It is another try of a version that earlier readers refused. */
  retries?: boolean;
  /** It could not be read anew by these readers. `caution` says why, if its rows may differ from what they would read. */
  stale?: { readers: Readers; isGone?: boolean; caution?: string };
  replaced?: { checksum: string | null; droppedAt: number };
}

/** All that is known under one name. It changes only by compare-and-swap, so old and new are swapped in one step. */
export interface FileEntry {
  name: string;
  /** What was last taken from the bucket under this name. */
  bucketStamp?: string;
  /** Absent once the file is deleted. */
  latest?: FileVersion;
  /** The version that counts for as long as the latest is not admitted. */
  earlier?: FileVersion;
  /** The name that the file had in the bucket, and what it was there. That entry goes once this one counts. */
  renamedFrom?: { name: string; stamp: string; size: number; checksum: string | null };
  /** It came from format 1. */
  migrated?: boolean;
  /** Data sets whose publication may not show the last change yet, each with that change's id. */
  unpublished: Record<string, string>;
  /** Why the publication of one of those changes keeps failing. */
  publishFailure?: { dataset: string; change: string; reason: string };
}

/** The version whose rows count. */
export const servingOf = ({ latest, earlier }: FileEntry) => (latest?.phase === 'admitted' ? latest : earlier);

/** One load for each member: those that account for the file's rows. */
export const mainLoadsOf = ({ loads }: { loads: readonly Load[] }) => loads.filter(({ extra }) => !extra);

export const datasetsOf = (...versions: (FileVersion | undefined)[]) => [
  ...new Set(versions.flatMap((version) => version?.loads.map(({ dataset }) => dataset) ?? [])),
];

export const loadsOf = ({ latest, earlier }: FileEntry) => [...(latest?.loads ?? []), ...(earlier?.loads ?? [])];

export const isPublished = (entry: FileEntry) => Object.keys(entry.unpublished).length === 0;

/** Why the entry's last change is not in the results yet. A version that is still on its way may be what mends it. */
export function publishFailureOf({ latest, unpublished, publishFailure }: FileEntry): Required<Notice> | undefined {
  if (!publishFailure || unpublished[publishFailure.dataset] !== publishFailure.change) return undefined;
  if (latest && latest.phase !== 'admitted') return undefined;
  const text = `The change is stored, but publishing ${publishFailure.dataset} keeps failing, and will be tried again.`;
  return { text, example: publishFailure.reason };
}

export function isSettled(entry: FileEntry): boolean {
  return entry.latest?.phase === 'refused' || (entry.latest?.phase === 'admitted' && isPublished(entry));
}
