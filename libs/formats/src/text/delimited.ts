import type { Table } from '@vitalstream/declarations';
import { unquotedLine } from '@vitalstream/scanner';
import { parse } from 'csv-parse/sync';
import { DEFAULT_CODE_PAGE, type Found, type FoundTable } from '../found';
import { inMebibytes, LIMITS, TOO_MANY_COLUMNS } from '../limits';
import { compareFits, explainUnknown, type Fit, fitsOf, isWhole, matchOf, warningAboutTitles } from '../recognise';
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
function candidatesOf(line: Line, separators: string[], tables: readonly Table[]): Candidate[] {
  const present = separators.filter((separator) => line.text.includes(separator));
  return (present.length > 0 ? present : separators.slice(0, 1))
    .map((separator) => {
      const header = split(line.text, separator) ?? [];
      return { line, separator, header, fits: fitsOf(header, tables) };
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
  { line, separator, header: written, fits }: Candidate,
  tables: readonly Table[],
): FoundTable {
  const lines = head.lines(SAMPLE_ROWS, line);
  const rows = lines.map(({ text }) => split(text, separator) ?? []);
  const header = aligned(written, rows, haveRowNames(lines, rows, separator, fits[0]));
  const titles = head
    .lines(LIMITS.titleLines)
    .filter(({ start }) => start < line.start)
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

function describe(lines: Line[], separator: string | undefined): string {
  const widths = [...SEPARATORS]
    .filter(([each]) => separator === undefined || each === separator)
    .map(([each, name]) => ({ name, width: split(lines[Math.floor(lines.length / 2)].text, each)?.length ?? 1 }))
    .sort((a, b) => b.width - a.width);
  if (!(widths[0]?.width > 1)) return 'text without commas, semicolons, tabs or pipes between its columns';
  return `a table of ${widths[0].width} columns separated by ${widths[0].name}`;
}

/** Takes the first line that is a known header, and what stands above it for titles. */
export function findDelimited(head: Head, tables: readonly Table[]): Found {
  const { path } = head;
  const lines = head.lines(LIMITS.titleLines + 1);
  const separators = new Set(SEPARATORS.keys());
  let nearest: Candidate | undefined;
  for (const line of lines) {
    const stated = STATED_SEPARATOR.exec(line.text)?.[1];
    if (stated && stated !== '"') separators.add(stated);
    const isTooWide = (separator: string) => line.text.split(separator, LIMITS.columns + 1).length > LIMITS.columns;
    if ([...separators].some(isTooWide)) return { path, why: TOO_MANY_COLUMNS };
    for (const each of [unwrapped(head, line), line]) {
      const [best] = each ? candidatesOf(each, [...separators], tables) : [];
      if (isWhole(best?.fits[0])) return tableUnder(head, best, tables);
      if (best && (!nearest || compareFits(best.fits[0], nearest.fits[0]) < 0)) nearest = best;
    }
  }
  if (head.text.includes('\0') && !(nearest && nearest.fits[0].score > 1)) {
    return { path, why: 'This is a binary file of an unknown kind. Save its table as CSV or xlsx.' };
  }
  if (lines.length > 0)
    return { path, ...explainUnknown(describe(lines, nearest?.separator), nearest?.fits[0], tables) };
  const why = head.isAll
    ? 'The file is empty but for separators. Download or save it again.'
    : `No header line ends within the first ${inMebibytes(LIMITS.headBytes)}, which is the limit. Check that the file is a table.`;
  return { path, why };
}
