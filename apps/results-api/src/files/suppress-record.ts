import type { FileRecord, MemberRecord } from '@vitalstream/contract';
import { isSuppressed } from '@vitalstream/query';
import { withoutFigures } from '@vitalstream/results';

const NO_COUNTS = { read: null, accepted: null, rejected: null, skipped: null };

const countsIn = ({ rows, skips = [] }: Pick<MemberRecord, 'rows'> & Partial<MemberRecord>) => [
  ...Object.values(rows),
  ...skips.map(({ count }) => count),
];

/** A record for a caller who may see no count below `minCell`. Its counts add up, so one small one takes all with it. */
export function suppressRecord(record: FileRecord, minCell?: number) {
  if (!minCell) return record;
  const { error, members, serving } = record;
  const parts = [record, ...(members ?? []), ...(serving ? [serving] : [])];
  const suppressed = parts.flatMap(countsIn).some((count) => isSuppressed(count, minCell));
  const shown = (part: MemberRecord) => ({
    ...part,
    warnings: withoutFigures(part.warnings),
    ...(suppressed && { rows: NO_COUNTS, skips: part.skips.map(({ reason }) => ({ reason, count: null })) }),
  });
  return {
    ...shown(record),
    error: error && withoutFigures([error])[0],
    members: members?.map(shown),
    serving: serving && suppressed ? { ...serving, rows: NO_COUNTS } : serving,
    // The length of a few lines tells how many they are.
    ...(suppressed && { size: null, progress: undefined }),
    suppressed,
  };
}
