// A spreadsheet that expects another separator puts each line into one cell. Saved again, the line is one quoted field.
import { recordAt } from './record';
import type { Dialect } from './types';

const QUOTED_LINE = /^"((?:[^"\r\n]|"")*)"$/;

/** The line that stands inside the quotes, if that is all there is. Prose has spaces after its commas, and stays. */
export function unquotedLine(line: string, separator: string): string | undefined {
  const inner = QUOTED_LINE.exec(line)?.[1].replaceAll('""', '"');
  const outsideQuotes = inner?.replace(/"[^"]*"/g, '"');
  return outsideQuotes?.includes(separator) && !outsideQuotes.includes(`${separator} `) ? inner : undefined;
}

/** The chunk with the quotes taken off those of these lines that then are whole rows, or undefined if none is. */
export function withLinesUnquoted(
  bytes: Buffer,
  lines: readonly { start: number; end: number }[],
  dialect: Dialect,
): Buffer | undefined {
  if (dialect.kind === 'fixed') return undefined;
  const pieces: Buffer[] = [];
  let position = 0;
  for (const { start, end } of lines) {
    const inner = unquotedLine(bytes.toString('latin1', start, end), dialect.separator);
    if (inner === undefined) continue;
    const row = Buffer.from(inner, 'latin1');
    const { bounds, fault } = recordAt(row, 0, dialect);
    if (fault || bounds.length !== 2 * dialect.header.length) continue;
    pieces.push(bytes.subarray(position, start), row);
    position = end;
  }
  return pieces.length > 0 ? Buffer.concat([...pieces, bytes.subarray(position)]) : undefined;
}
