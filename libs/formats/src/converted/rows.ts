import type { ByteSource } from '@vitalstream/scanner';
import { DEFAULT_CODE_PAGE, type FoundTable } from '../found';
import type { Match } from '../recognise';

/** Text as one field of comma-separated text. */
export const fieldOf = (text: string) => (/[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

/** Fields as a line of comma-separated text. */
export function recordOf(fields: readonly string[]): string {
  return `${fields.map(fieldOf).join(',')}\n`;
}

/** A table whose `body` was converted to comma-separated text. In a `numbered` one, a line's number stands first. */
export function convertedTable(
  path: string,
  match: Match<{ index: number }>,
  { header, numbered }: { header: string[]; numbered: boolean },
  body: ByteSource,
): FoundTable {
  const added = numbered ? [''] : [];
  const shifted = ({ fields, extras, ...rest }: typeof match): Match => ({
    ...rest,
    fields: Object.fromEntries(
      Object.entries(fields).map(([field, { index }]) => [field, { index: index + added.length }]),
    ),
    extras: extras?.map(shifted),
  });
  return {
    path,
    ...shifted(match),
    dialect: {
      kind: 'delimited',
      codePage: DEFAULT_CODE_PAGE,
      separator: ',',
      header: [...added, ...header],
      numbered,
    },
    firstLine: 1,
    above: Buffer.from(recordOf(header)),
    body,
  };
}
