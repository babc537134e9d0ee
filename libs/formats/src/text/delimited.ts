import type { Table } from '@vitalstream/declarations';
import { unquotedLine } from '@vitalstream/scanner';
import { parse } from 'csv-parse/sync';
import { DEFAULT_CODE_PAGE, type Found, type FoundTable } from '../found';
import { inMebibytes, LIMITS, TOO_MANY_COLUMNS } from '../limits';
import { placeOfHeader, withKnownHeaders } from '../own/find-header';
import { compareFits, type Fit, fitsOf, isWhole, matchOf, warningAboutTitles } from '../recognise';
import { hasYearsAcross, twoLineHeader } from '../two-line-header';
import { explainUnknown } from '../unknown-header';
import { decoded, type Head, type Line } from './head';
import { haveRowNames } from './row-names';

const SEPARATORS = new Map([
  [',', 'commas'],
  [';', 'semicolons'],
  ['\t', 'tabs'],
  ['|', 'pipes'],
]);
const STATED_SEPARATOR = /^"?sep=([ -~\t])"?[,;\t ]*$/i;
const SAMPLE_ROWS = 50;
const MAX_WRAPPED_BYTES = 16_384;

/** A line, read as a header with one of the separators. */
interface Candidate {
  line: Line;
  separator: string;
  header: string[];
  fits: Fit[];
  /** The upper line of a header that has two. */
  upper?: Line;
}

export function split(line: string, separator: string): string[] | undefined {
  const text = unquotedLine(line, separator) ?? line;
  if (!text.includes('"')) return decoded(text).split(separator);
  // A padded header keeps its quotes, which its comparison ignores.
  const options = { delimiter: separator, relax_quotes: true, skip_records_with_error: true, to: 1 };
  return parse(decoded(text), options)[0];
}

/** A heading that a spreadsheet wrapped has line ends inside its quotes, and the header runs on to where they close. */
function unwrapped(head: Head, line: Line): Line | undefined {
  if (line.text.split('"').length % 2 === 1) return undefined;
  const ahead = head.text.slice(line.start, line.start + MAX_WRAPPED_BYTES);
  const [whole, text] = /^((?:[^"\r\n]|"[^"]*")*)(?:\r\n|\r|\n)/.exec(ahead) ?? [];
  if (!whole || !text) return undefined;
  const number = line.number + text.split(/\r\n|\r|\n/).length - 1;
  return { text, number, start: line.start, next: line.start + whole.length };
}

/** The ways to read a line as a header that have anything in common with a layout, from the best. */
function candidatesOf(line: Line, separators: string[], tables: readonly Table[], upper?: Line): Candidate[] {
  const present = separators.filter((separator) => line.text.includes(separator));
  return (present.length > 0 ? present : separators.slice(0, 1))
    .map((separator) => {
      const cells = split(line.text, separator) ?? [];
      const header = upper ? (twoLineHeader(split(upper.text, separator) ?? [], cells) ?? []) : cells;
      return { line, separator, header, upper, fits: fitsOf(header, tables) };
    })
    .filter(({ fits }) => fits.length > 0)
    .sort((a, b) => compareFits(a.fits[0], b.fits[0]));
}

/** The header as wide as its rows: some programs end only one of them with a separator, and R heads no row numbers. */
function aligned(header: string[], rows: string[][], areNamed: boolean): string[] {
  const width = rows[Math.floor(rows.length / 2)]?.length ?? header.length;
  const usual = rows.filter((row) => row.length === width);
  if (width === header.length || usual.length < 0.9 * rows.length) return header;
  const areBlank = (fields: string[]) => fields.every((field) => field.trim() === '');
  if (width < header.length) return areBlank(header.slice(width)) ? header.slice(0, width) : header;
  if (usual.every((row) => areBlank(row.slice(header.length)))) {
    return Array.from({ length: width }, (_, place) => header[place] ?? '');
  }
  return width === header.length + 1 && areNamed ? ['', ...header] : header;
}

function tableUnder(
  head: Head,
  { line, separator, header: written, fits, upper }: Candidate,
  tables: readonly Table[],
): FoundTable {
  const lines = head.lines(SAMPLE_ROWS, line);
  const rows = lines.map(({ text }) => split(text, separator) ?? []);
  const header = aligned(written, rows, haveRowNames(lines, rows, separator, fits[0]));
  const titles = head
    .lines(LIMITS.titleLines)
    .filter(({ start }) => start < (upper ?? line).start)
    .map(({ text }) => split(text, separator) ?? []);
  const wholeRows = rows.filter((row) => row.length === header.length && row.join() !== header.join());
  return {
    path: head.path,
    ...matchOf(fitsOf(header, tables), wholeRows),
    dialect: { kind: 'delimited', codePage: DEFAULT_CODE_PAGE, separator, header },
    firstLine: line.number + 1,
    above: head.upTo(line.next),
    body: head.from(line.next),
    warnings: () => [warningAboutTitles(titles, header.length)],
  };
}

/** The separator that cuts the most lines into the same number of columns, and the lines as it cuts them. */
function shapeOf(lines: Line[], separators: string[]): { looksLike: string; rows: string[][]; separator: string } {
  const [best] = separators
    .flatMap((separator) => {
      const rows = lines.map(({ text }) => split(text, separator) ?? []);
      const widths = [...new Set(rows.map(({ length }) => length))].filter((width) => width > 1);
      return widths.map((width) => ({
        separator,
        rows,
        width,
        count: rows.filter((row) => row.length === width).length,
      }));
    })
    .sort((a, b) => b.count - a.count || b.width - a.width);
  if (!best)
    return {
      looksLike: 'text without commas, semicolons, tabs or pipes between its columns',
      rows: lines.map(({ text }) => [text]),
      separator: ',',
    };
  const name = SEPARATORS.get(best.separator) ?? `"${best.separator}"`;
  return {
    looksLike: `a table of ${best.width} columns separated by ${name}`,
    rows: best.rows,
    separator: best.separator,
  };
}

/** The line that looks like the header of a table whose headings nobody knows. */
function likelyHeader(
  head: Head,
  written: Line[],
  separators: string[],
  tables: readonly Table[],
): Candidate | undefined {
  const lines: Line[] = [];
  for (const line of written) {
    const isWithin = line.start < (lines.at(-1)?.next ?? 0);
    if (!isWithin && !STATED_SEPARATOR.test(line.text)) lines.push(unwrapped(head, line) ?? line);
  }
  // Of equally good separators, a comma is the least likely, as numbers and titles have it too.
  const { separator } = shapeOf(lines, separators.toReversed());
  const rows = lines.map(({ text }) => split(text, separator) ?? []);
  const place = placeOfHeader(rows);
  return place === undefined ? undefined : candidatesOf(lines[place], [separator], tables)[0];
}

/** Takes the first line that is a known header, and what stands above it for titles. */
export function findDelimited(head: Head, tables: readonly Table[]): Found {
  const { path } = head;
  const lines = head.lines(LIMITS.titleLines + 1);
  const separators = new Set(SEPARATORS.keys());
  const known = withKnownHeaders(tables);
  const wideTables = tables.filter(hasYearsAcross);
  let mostKnown = 0;
  for (const [place, line] of lines.entries()) {
    const stated = STATED_SEPARATOR.exec(line.text)?.[1];
    if (stated && stated !== '"') separators.add(stated);
    const isTooWide = (separator: string) => line.text.split(separator, LIMITS.columns + 1).length > LIMITS.columns;
    if ([...separators].some(isTooWide)) return { path, why: TOO_MANY_COLUMNS };
    for (const each of [unwrapped(head, line), line]) {
      const [best] = each ? candidatesOf(each, [...separators], known) : [];
      if (isWhole(best?.fits[0])) return tableUnder(head, best, tables);
      mostKnown = Math.max(mostKnown, best?.fits[0].score ?? 0);
    }
    const [joined] = place > 0 ? candidatesOf(line, [...separators], wideTables, lines[place - 1]) : [];
    if (isWhole(joined?.fits[0])) return tableUnder(head, joined, tables);
  }
  if (head.text.includes('\0') && mostKnown <= 1) {
    return { path, why: 'This is a binary file of an unknown kind. Save its table as CSV or xlsx.' };
  }
  const own = known.length < tables.length && lines.length > 0 && likelyHeader(head, lines, [...separators], tables);
  if (own) return tableUnder(head, own, tables);
  if (lines.length > 0) {
    const { looksLike, rows } = shapeOf(lines, [...separators]);
    return { path, ...explainUnknown(looksLike, rows, tables) };
  }
  const why = head.isAll
    ? 'The file is empty but for separators. Download or save it again.'
    : `No header line ends within the first ${inMebibytes(LIMITS.headBytes)}, which is the limit. Check that the file is a table.`;
  return { path, why };
}
