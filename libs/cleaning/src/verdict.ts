import type { Table } from '@vitalstream/declarations';
import { counted, grouped } from '@vitalstream/values';
import { type Finding, rowsRead, skipsOf, sumOfTallies, type Tally } from './tally';

/** Something to tell the user. `example` quotes the file, so it is shown only to those who may see rows. */
export interface Notice {
  text: string;
  example?: string;
}

/** A few bad rows never refuse a file, however small it is. */
const TOLERATED_ROWS = 10;
const MAX_BAD_SHARE = 0.2;
const MAX_IMPLAUSIBLE_DATE_SHARE = 0.1;

const exceeds = (count: number, share: number, total: number) => count > TOLERATED_ROWS && count > share * total;
const quoting = (text: string, { example }: Finding): Notice => ({ text, example: `For example: "${example}".` });

function commonestRejection({ rejections }: Tally): [reason: string, Finding] {
  const [reason, finding] = Object.entries(rejections).reduce((a, b) => (b[1].count > a[1].count ? b : a));
  return [reason.replace(/\.$/, ''), finding];
}

/** Why a file with these loads must not take the place of anything, if none of its rows is accepted. */
export function refusalForNoRows(tallies: readonly Tally[]): Notice | undefined {
  const total = sumOfTallies(tallies);
  if (rowsRead(total) === 0) return { text: 'The file is empty: it has no rows under its header.' };
  if (total.accepted > 0) return undefined;
  const skips = skipsOf(total).map(({ reason, count }) => `${counted(count, 'row')} skipped: ${reason}.`);
  const text = ['No row can be used.', ...skips].join(' ');
  if (total.rejected === 0) return { text };
  const [reason, finding] = commonestRejection(total);
  return quoting(`${text} ${counted(total.rejected, 'row')} rejected. The commonest reason: ${reason}.`, finding);
}

/** Why a load with this tally cannot be trusted, if it cannot. */
export function refusalFor(table: Table, tally: Tally): Notice | undefined {
  const outOf = (count: number, total: number) => `${grouped(count)} of ${grouped(total)}`;
  if (exceeds(tally.rejected, MAX_BAD_SHARE, rowsRead(tally))) {
    const [reason, finding] = commonestRejection(tally);
    return quoting(
      `${outOf(tally.rejected, rowsRead(tally))} rows were rejected, which is over 20%. The commonest reason: ${reason}.`,
      finding,
    );
  }
  for (const [name, finding] of Object.entries(tally.unusable)) {
    if (!exceeds(finding.count, MAX_BAD_SHARE, tally.accepted)) continue;
    return quoting(
      `${outOf(finding.count, tally.accepted)} values of ${name} are unusable, which is over 20%: expected ${finding.expects ?? table.columns[name].expects}. ` +
        'Check that its header stands over the right values.',
      finding,
    );
  }
  for (const [name, finding] of Object.entries(tally.implausible)) {
    const { type, implausible } = table.columns[name];
    if (type !== 'date' || !exceeds(finding.count, MAX_IMPLAUSIBLE_DATE_SHARE, tally.accepted)) continue;
    return quoting(
      `${outOf(finding.count, tally.accepted)} values of ${name} are implausible (${implausible?.why}), which is over 10%. ` +
        "A spreadsheet may have swapped the dates' parts: load the file as it was downloaded.",
      finding,
    );
  }
  return undefined;
}

export function warningsFor(table: Table, tally: Tally): Notice[] {
  const warnings = [
    ...Object.entries(tally.unusable).map(([name, finding]) =>
      quoting(
        `${name} has ${counted(finding.count, 'unusable value')}, counted as missing: expected ${finding.expects ?? table.columns[name].expects}.`,
        finding,
      ),
    ),
    ...Object.entries(tally.implausible).map(([name, finding]) =>
      quoting(
        `${name} has ${counted(finding.count, 'implausible value')} (${table.columns[name].implausible?.why}), counted as written.`,
        finding,
      ),
    ),
    ...Object.entries(tally.disagreeing ?? {}).map(([name, finding]) =>
      quoting(
        `${name} stands under several headings, which differ in ${counted(finding.count, 'row')}. The heading that its publisher uses counts: remove the one that is wrong.`,
        finding,
      ),
    ),
  ];
  if (tally.rejected > 0) {
    warnings.push({
      text: `${counted(tally.rejected, 'row')} rejected. The commonest reason: ${commonestRejection(tally)[0]}.`,
    });
  }
  if (tally.accepted === 0 && tally.skipped > 0)
    warnings.push({ text: `No row is within the scope of ${table.name}.` });
  return warnings;
}
