// The one place that refuses a file. Whatever finds a fault throws a `Refusal`, and it ends here.
import { refusalFor, refusalForNoRows } from '@vitalstream/cleaning';
import type { Catalogue } from '@vitalstream/declarations';
import { Invalid, messageOf, Refusal } from '@vitalstream/errors';
import { log, metrics } from '@vitalstream/telemetry';
import { checksumOf } from './counting';
import { type FileVersion, type Load, mainLoadsOf, type RefusalNotice } from './file-entry';
import type { Ledger } from './ledger';
import { markedStale, reverted } from './versions';

/** A file that a process did not survive this often is taken for the cause. */
export const MAX_CRASHES = 3;

const tablesIn = (loads: readonly Load[]) => [
  ...new Set(loads.filter(({ tally }) => tally.accepted > 0).map(({ table }) => table)),
];

export function checkCrashes({ crashes = 0 }: FileVersion): void {
  if (crashes < MAX_CRASHES) return;
  throw new Refusal(
    `The process ended ${MAX_CRASHES} times while it was loading this file, perhaps for lack of memory. ` +
      'Split the file or give the process more memory, and drop the file again.',
    'crashed',
  );
}

/** A file whose header is that of a built-in table, and whose values are not, may be of another kind. */
function withOffer(text: string, { spec, tally }: Load): string {
  const hasBadValues = tally.rejected > 0 || Object.keys(tally.unusable).length > 0;
  return !spec && hasBadValues
    ? `${text} If it is another kind of table, load it as one of your own with table=NAME.`
    : text;
}

export function checkNotEmpty(version: Pick<FileVersion, 'loads'>): void {
  const loads = mainLoadsOf(version);
  const refusal = refusalForNoRows(loads.map(({ tally }) => tally));
  if (refusal) throw new Refusal(loads[0] ? withOffer(refusal.text, loads[0]) : refusal.text, 'empty', refusal.example);
}

/** The same bytes may move to another table. Other bytes must not take a table's rows away by a slip of the name. */
function checkSuccession(version: FileVersion, earlier: FileVersion): void {
  const isSameFile =
    checksumOf(version) === checksumOf(earlier) || (version.rereads && version.stamp === earlier.stamp);
  if (version.rereads) {
    if (!isSameFile) throw new Refusal('Its original has changed since it was loaded.', 'changed');
    const lost = earlier.loads.find((old) => !version.loads.some(({ member }) => member === old.member));
    if (lost && mainLoadsOf(version).length < mainLoadsOf(earlier).length)
      throw new Refusal(`Its member ${lost.member} holds no known table.`, 'unknown-table');
  }
  const tables = tablesIn(version.loads);
  if (isSameFile || tablesIn(mainLoadsOf(earlier)).every((table) => tables.includes(table))) return;
  throw new Refusal(
    `It holds the table ${tables.join(', ')}, but the earlier file of this name holds a different one, ${tablesIn(earlier.loads).join(', ')}. ` +
      'Give it another name, or delete the earlier file first.',
    'other-table',
  );
}

/** Throws a `Refusal` unless a version that was read to its end can be trusted. */
export async function judge(catalogue: Catalogue, version: FileVersion, earlier?: FileVersion): Promise<void> {
  checkCrashes(version);
  checkNotEmpty(version);
  if (earlier) checkSuccession(version, earlier);
  for (const load of version.loads) {
    const refusal = refusalFor((await catalogue.tableOf(load)).table, load.tally);
    if (!refusal) continue;
    const text = withOffer(refusal.text, load);
    throw new Refusal(load.member ? `${load.member}: ${text}` : text, 'bad-values', refusal.example);
  }
}

function noticeOf(error: unknown, context: object): RefusalNotice {
  if (error instanceof Refusal) return { code: error.code, text: error.message, example: error.example };
  if (error instanceof Invalid) return { code: 'unreadable', text: error.message };
  log.error(
    { ...context, reason: messageOf(error), stack: (error as Error | undefined)?.stack },
    'loading a file failed',
  );
  return { code: 'failed', text: `The file could not be read: ${messageOf(error)}` };
}

/** Refuses a version for `cause`. If it was only a new reading of the version that counts, that stays, with a caution. */
export async function refuse(
  ledger: Ledger,
  file: string,
  seen: FileVersion,
  cause: unknown,
  progress: Partial<FileVersion> = {},
): Promise<void> {
  const context = { file, load: seen.id };
  const error = noticeOf(cause, context);
  const refused = await ledger.advance(file, seen, (version, entry) => {
    const latest: FileVersion = { ...version, ...progress, phase: 'refused', lease: undefined, error };
    if (!version.rereads || !entry.earlier || !latest.readers) return { ...entry, latest };
    const caution = `When it was read again, it was refused: ${error.text}`;
    return markedStale(reverted(entry), entry.earlier, { readers: latest.readers, caution });
  });
  if (!refused) return;
  metrics.filesSettled.inc({ outcome: 'refused' });
  // The reason may quote the file, so it stays out of the log.
  log.warn({ ...context, code: error.code }, 'refused a file; its record says why');
}
