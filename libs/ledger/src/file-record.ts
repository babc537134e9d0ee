import { type Notice, rowsRead, skipsOf, sumOfTallies } from '@vitalstream/cleaning';
import type { FileRecord, FileStatus, MemberRecord, RowCounts } from '@vitalstream/contract';
import { checksumOf, contentOf, type Counting, countingLoads } from './counting';
import { type FileEntry, type FileVersion, isSettled, type Load, mainLoadsOf, publishFailureOf } from './file-entry';

const timeOf = (milliseconds: number) => new Date(milliseconds).toISOString();

const totalOf = (loads: readonly Load[]) => sumOfTallies(mainLoadsOf({ loads }).map(({ tally }) => tally));

function rowsOf(loads: readonly Load[]): RowCounts {
  const total = totalOf(loads);
  return { read: rowsRead(total), accepted: total.accepted, rejected: total.rejected, skipped: total.skipped };
}

function tableOf(version: FileVersion): string | null {
  const loads = mainLoadsOf(version);
  return loads.length > 0 && loads.every(({ table }) => table === loads[0].table) ? loads[0].table : null;
}

const tablesOf = (loads: readonly Load[]) =>
  loads.length > 0 ? [...new Set(loads.map(({ table }) => table))] : undefined;

export function progressOf({ bytesRead, size }: FileVersion): NonNullable<FileRecord['progress']> {
  const bytes = Math.min(bytesRead, size);
  return { bytes, total: size, percent: size === 0 ? 0 : (100 * bytes) / size };
}

const READING_ANEW = 'It is being read again, as a release or a schema reads more of it. Its rows count meanwhile.';

/** The version that a file's record is about. A file that is read again unasked has not changed. */
export const recordedVersion = ({ latest, earlier }: FileEntry) => (latest?.rereads && earlier ? earlier : latest);

function describeFile(entry: FileEntry, latest: FileVersion, counting: Counting, withExamples: boolean): FileRecord {
  const version = recordedVersion(entry) ?? latest;
  const unchanged = version !== latest;
  const earlier = unchanged ? undefined : entry.earlier;
  const isLoaded = isSettled(entry) || latest.rereads || latest.stale;
  const say = ({ text, example }: Notice) => (withExamples && example ? `${text} ${example}` : text);
  const undecided = version.phase === 'refused' ? 'refused' : isLoaded ? undefined : 'loading';
  const members = mainLoadsOf(version).map((load): MemberRecord => {
    const extras = version.loads.filter(({ extra, member }) => extra && member === load.member);
    const counted = undecided ? undefined : counting.get(contentOf(load));
    const duplicateOf = counted && counted.load.id !== load.id ? counted.file : undefined;
    return {
      name: load.member,
      status: undecided ?? (duplicateOf === undefined ? 'loaded' : 'duplicate'),
      table: load.table,
      extraTables: tablesOf(extras),
      rows: rowsOf([load]),
      skips: skipsOf(load.tally),
      warnings: [
        ...load.warnings.map(say),
        ...extras.flatMap(({ table, warnings }) => warnings.map((warning) => `In ${table}: ${say(warning)}`)),
      ],
      checksum: load.checksum ?? null,
      duplicateOf,
    };
  });
  const status: FileStatus =
    undecided ??
    (members.length > 0 && members.every((member) => member.status === 'duplicate') ? 'duplicate' : 'loaded');
  const { replaced } = version;
  const caution = (earlier ?? version).stale?.caution;
  const publishFailure = publishFailureOf(entry);
  return {
    name: entry.name,
    status,
    table: version.schemaOf ?? tableOf(version),
    extraTables: tablesOf(version.loads.filter(({ extra }) => extra)),
    rows: rowsOf(version.loads),
    skips: skipsOf(totalOf(version.loads)),
    warnings: [
      ...(publishFailure ? [say(publishFailure)] : []),
      ...(unchanged ? [READING_ANEW] : caution ? [`Its rows count as they were first read. ${caution}`] : []),
      ...(replaced ? [`It replaced the earlier content of this name, dropped at ${timeOf(replaced.droppedAt)}.`] : []),
      ...version.warnings.map(say),
      ...members.flatMap(({ name, warnings }) => warnings.map((warning) => (name ? `${name}: ${warning}` : warning))),
    ],
    error: version.error ? say(version.error) : null,
    code: version.error && (version.error.code ?? 'unreadable'),
    freeName: version.error && version.freeName,
    checksum: checksumOf(version),
    size: version.size,
    droppedAt: timeOf(version.droppedAt),
    progress: status === 'loading' ? progressOf(version) : undefined,
    duplicateOf: status === 'duplicate' ? members[0].duplicateOf : undefined,
    members: members.some(({ name }) => name !== '') ? members : undefined,
    replaced: replaced && { checksum: replaced.checksum, droppedAt: timeOf(replaced.droppedAt) },
    serving: earlier && {
      name: entry.name,
      table: tableOf(earlier),
      rows: rowsOf(earlier.loads),
      checksum: checksumOf(earlier),
      droppedAt: timeOf(earlier.droppedAt),
    },
  };
}

/** The files' records, by name. Whether one is a duplicate is judged `among` those that may share its content. */
export function describeFiles(
  entries: readonly FileEntry[],
  { withExamples = true, among = entries } = {},
): FileRecord[] {
  const counting = countingLoads(among);
  return entries
    .flatMap((entry) => (entry.latest ? [describeFile(entry, entry.latest, counting, withExamples)] : []))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}
