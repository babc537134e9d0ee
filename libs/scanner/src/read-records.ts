import { Scan } from './kernel';
import { kindOfRecord, linesWithHeadings, OTHER_HEADER } from './later-headers';
import { withLinesUnquoted } from './quoted-lines';
import { CTRL_Z, linesIn, QUOTE, recordAt, type RecordSpan } from './record';
import { bufferOver, decode, fieldText } from './text';
import type { BrokenRecord, Dialect, FieldRequest, Records, SlotsRequest } from './types';

const EXCERPT_BYTES = 200;
/** A header of another width stands above the rows that it breaks, so a chunk of rubbish need not be searched through. */
const MAX_BROKEN_SEARCHED = 100;
const LINE_NUMBER: FieldRequest = { index: 0, numeric: true };

const isNumbered = (dialect: Dialect) => dialect.kind === 'delimited' && dialect.numbered === true;
const folded = (text: string) => text.trim().toLowerCase();

/** Whether a record is blank or repeats the header. */
function isBlankOrHeader(bytes: Buffer, { bounds, fault }: RecordSpan, dialect: Dialect): boolean {
  if (fault) return false;
  const fields = bounds.length / 2;
  const header = dialect.kind === 'delimited' && dialect.header.length === fields ? dialect.header : undefined;
  let blank = true;
  let repeats = header !== undefined;
  for (let field = isNumbered(dialect) ? 1 : 0; field < fields && (blank || repeats); field++) {
    const [start, end] = [bounds[2 * field], bounds[2 * field + 1]];
    const text = start === end ? '' : folded(fieldText(bytes, start, end, dialect));
    blank &&= text === '';
    repeats &&= header !== undefined && text === folded(header[field]);
  }
  return blank || repeats;
}

function faultOf({ start, end, bounds, fault }: RecordSpan, dialect: Dialect): string | undefined {
  if (dialect.kind === 'fixed') {
    if (end - start >= dialect.minLength) return undefined;
    return `The line is ${end - start} bytes long, and a record needs at least ${dialect.minLength}.`;
  }
  if (fault || bounds.length === 2 * dialect.header.length) return fault;
  const added = dialect.numbered ? 1 : 0;
  const found = bounds.length / 2 - added;
  return `The row has ${found} ${found === 1 ? 'field' : 'fields'}, and the header has ${dialect.header.length - added}.`;
}

function excerptOf(bytes: Buffer, start: number, end: number, dialect: Dialect): string {
  let stop = Math.min(end, start + EXCERPT_BYTES);
  // Half a UTF-8 character would have the whole excerpt read in the code page.
  for (let back = 0; back < 3 && stop < end && bytes[stop] >> 6 === 0b10; back++) stop--;
  return decode(bytes.subarray(start, stop), dialect.codePage);
}

/** Moves the number at the start of a record's text to its line. */
function renumbered({ line, value, reason }: BrokenRecord): BrokenRecord {
  const match = /^"?(\d+)"?.?/.exec(value);
  return match ? { line: Number(match[1]), value: value.slice(match[0].length), reason } : { line, value, reason };
}

function kindOf(bytes: Buffer, { bounds, fault }: RecordSpan, dialect: Dialect) {
  if (fault || dialect.kind === 'fixed' || !dialect.headings) return 'row';
  const texts = Array.from({ length: bounds.length / 2 }, (_, field) =>
    field === 0 && dialect.numbered ? '' : fieldText(bytes, bounds[2 * field], bounds[2 * field + 1], dialect),
  );
  // R heads no row names.
  if (dialect.header[0] === '' && texts[0] !== '' && texts.length === dialect.header.length - 1) texts.unshift('');
  return kindOfRecord(texts, dialect.headings);
}

/** With `suspects`, the lines that may be headers, the kernel splits nothing, as it would take them for rows. */
function scanned(bytes: Buffer, dialect: Dialect, requests: (FieldRequest | SlotsRequest)[], suspects?: Set<number>) {
  const scan = new Scan(bytes, dialect, isNumbered(dialect) ? [...requests, LINE_NUMBER] : requests);
  const broken: BrokenRecord[] = [];
  const quotedLines: RecordSpan[] = [];
  const readOn = (position: number, line: number) =>
    suspects ? { position, line } : scan.addUsualRows(position, line);

  let { position, line } = readOn(0, 0);
  while (position < bytes.length) {
    const record = recordAt(bytes, position, dialect);
    if (!isBlankOrHeader(bytes, record, dialect)) {
      const reason = faultOf(record, dialect);
      if (reason && record.bounds.length === 2 && bytes[record.start] === QUOTE) quotedLines.push(record);
      const mayBeHeader = suspects?.has(line) || (reason && broken.length < MAX_BROKEN_SEARCHED);
      const kind = mayBeHeader ? kindOf(bytes, record, dialect) : 'row';
      if (kind === 'row' && !reason) scan.addRow(record, line);
      else if (kind !== 'same header') {
        const value = excerptOf(bytes, record.start, record.end, dialect);
        broken.push({ line, value, reason: kind === 'row' && reason ? reason : OTHER_HEADER });
      }
    }
    ({ position, line } = readOn(record.next, line + linesIn(bytes, record)));
  }
  return { ...scan.finish(), broken, quotedLines, lines: line };
}

/** Reads the wanted fields of a run of whole records. */
export function readRecords(chunk: Uint8Array, dialect: Dialect, requests: (FieldRequest | SlotsRequest)[]): Records {
  const bytes = bufferOver(chunk.at(-1) === CTRL_Z ? chunk.subarray(0, -1) : chunk);
  const numbered = isNumbered(dialect);
  let read = scanned(bytes, dialect, requests);
  const unquoted = withLinesUnquoted(bytes, read.quotedLines, dialect);
  if (unquoted) return readRecords(unquoted, dialect, requests);
  if (dialect.kind === 'delimited' && dialect.headings) {
    const single = read.fields.slice(0, requests.length).filter(({ offsets }) => !offsets);
    const suspects = linesWithHeadings(single, read.rowLines, dialect.headings);
    if (suspects.size > 0) read = scanned(bytes, dialect, requests, suspects);
  }

  const { rowLines, fields, broken, lines } = read;
  // Lists of faults are cut short, and must not lose this one.
  broken.sort((a, b) => Number(b.reason === OTHER_HEADER) - Number(a.reason === OTHER_HEADER));
  const originalLines = numbered ? fields.pop()?.numbers : undefined;
  return {
    length: rowLines.length,
    fields,
    lineOf: (row) => originalLines?.[row] || rowLines[row],
    broken: numbered ? broken.map(renumbered) : broken,
    lines,
  };
}
