import type { FileRecord } from '@vitalstream/contract';
import { divertLog } from '@vitalstream/telemetry';
import { printable, summaryOf } from './print';

/** The log for a person at a terminal: a line for each file that is done, and warnings and errors in plain words. */
export function logForPeople(recordOf: (file: string) => Promise<FileRecord | undefined>): void {
  const shown = new Map<string, string>();

  async function showIfDone(file: string): Promise<void> {
    const record = await recordOf(file);
    if (!record || record.status === 'loading') return void shown.delete(file);
    const summary = summaryOf(record);
    if (shown.get(file) !== summary) console.error(summary);
    shown.set(file, summary);
  }

  divertLog(({ level, msg, file, reason, stack }) => {
    if (level !== 'info' && (reason !== undefined || file === undefined)) {
      console.error([level, file, msg, reason].flatMap((part) => (part ? [printable(part)] : [])).join(': '));
      if (stack) console.error(stack);
    } else if (file !== undefined) {
      // The store's faults are logged where they happen.
      showIfDone(file).catch(() => {});
    }
  });
}
