// The grammar of a record, byte by byte. The kernel reads the usual cases of it, and leaves the rest to this file.
import { Refusal } from '@vitalstream/errors';
import type { Dialect } from './types';

export const MAX_RECORD_BYTES = 1024 * 1024;
/** A record of several lines ends within this many bytes, or its opening quote is taken for a mistake. */
export const MAX_SPAN_BYTES = 64 * 1024;

export const LF = 0x0a;
export const CR = 0x0d;
export const CTRL_Z = 0x1a;
export const QUOTE = 0x22;
const SPACE = 0x20;
const BACKSLASH = 0x5c;

export const isNewline = (byte: number) => byte === LF || byte === CR;

export interface RecordSpan {
  /** Where its content starts and ends, and where the next record starts. */
  start: number;
  end: number;
  next: number;
  /** Each field's start and end, with its quotes and without the padding around them. */
  bounds: number[];
  /** The backslashes that escape a quote. */
  escapes?: number[];
  /** What is wrong with its quotes. The span is then the first line alone. */
  fault?: string;
  /** False if bytes after those given could change the outcome. */
  settled: boolean;
}

export function checkLength(length: number): void {
  if (length <= MAX_RECORD_BYTES) return;
  throw new Refusal(
    `A line is longer than ${MAX_RECORD_BYTES / 2 ** 20} MB, the limit on a record's length. ` +
      'Check that the file is a table with one record on each line.',
    'over-limit',
  );
}

/** Joining files leaves their byte order marks and end-of-file marks at the starts of lines. */
function skipMarks(bytes: Uint8Array, at: number): number {
  for (;;) {
    if (bytes[at] === CTRL_Z) at += 1;
    else if (bytes[at] === 0xef && bytes[at + 1] === 0xbb && bytes[at + 2] === 0xbf) at += 3;
    else return at;
  }
}

function lineEnd(bytes: Uint8Array, at: number): number {
  while (at < bytes.length && !isNewline(bytes[at])) at++;
  return at;
}

function skipPadding(bytes: Uint8Array, at: number, limit: number, separator: number): number {
  while (at < limit && bytes[at] === SPACE && separator !== SPACE) at++;
  return at;
}

/** Given `escapes`, it takes a backslash before a quote for one, and lists it there. */
function closingQuote(bytes: Uint8Array, opening: number, limit: number, escapes?: number[]): number {
  for (let at = opening + 1; at < limit; at++) {
    if (escapes && bytes[at] === BACKSLASH && bytes[at + 1] === QUOTE) escapes.push(at++);
    else if (bytes[at] === QUOTE && bytes[++at] !== QUOTE) return at - 1;
  }
  return limit;
}

/**
 * Adds fields to `bounds`, and returns where it stopped: at the record's end, at a byte that cannot follow a closing
 * quote, or past `limit` in an open quote. Only a quote that starts a field opens one, so 5'10" is plain text.
 */
function splitFields(
  bytes: Uint8Array,
  start: number,
  limit: number,
  separator: number,
  bounds: number[],
  escapes?: number[],
): number {
  for (let from = start; ;) {
    let at = skipPadding(bytes, from, limit, separator);
    if (at < limit && bytes[at] === QUOTE) {
      const end = closingQuote(bytes, at, limit, escapes) + 1;
      bounds.push(at, end);
      at = skipPadding(bytes, end, limit, separator);
    } else {
      while (at < limit && bytes[at] !== separator && !isNewline(bytes[at])) at++;
      bounds.push(from, at);
    }
    if (at >= limit || bytes[at] !== separator) return at;
    from = at + 1;
  }
}

function spanOf(bytes: Uint8Array, start: number, end: number, bounds: number[]): RecordSpan {
  const next = Math.min(bytes.length, end + (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1));
  return { start, end, next, bounds, settled: next < bytes.length || bytes[next - 1] === LF };
}

function standardRecordAt(bytes: Uint8Array, position: number, dialect: Dialect): RecordSpan {
  const start = skipMarks(bytes, position);
  const end = lineEnd(bytes, start);
  checkLength(end - position);
  if (dialect.kind === 'fixed') return spanOf(bytes, start, end, [start, end]);

  const separator = dialect.separator.charCodeAt(0);
  const line = spanOf(bytes, start, end, []);
  const lineStop = splitFields(bytes, start, end, separator, line.bounds);
  if (lineStop === end) return line;
  const field = line.bounds.length / 2 - (dialect.numbered ? 1 : 0);
  if (lineStop < end) return { ...line, fault: `Text follows the closing quote of field ${field}.` };

  const bounds: number[] = [];
  const reach = position + MAX_SPAN_BYTES;
  const stop = splitFields(bytes, start, Math.min(bytes.length, reach + 1), separator, bounds);
  const ends = stop <= reach && (stop === bytes.length || isNewline(bytes[stop]));
  if (ends && bounds.length === 2 * dialect.header.length) return spanOf(bytes, start, stop, bounds);
  return {
    ...line,
    fault: `The quote that opens field ${field} does not close within ${MAX_SPAN_BYTES / 1024} KB on the right number of fields.`,
    settled: line.settled && (stop < bytes.length || bytes.length > reach),
  };
}

/**
 * The record that starts at `position`. R and Spark write a quote as \", but a standard field may end in a backslash.
 * So a line is read their way only if that makes a whole row of it, and the standard way does not.
 */
export function recordAt(bytes: Uint8Array, position: number, dialect: Dialect): RecordSpan {
  const record = standardRecordAt(bytes, position, dialect);
  if (dialect.kind === 'fixed' || (!record.fault && record.bounds.length === 2 * dialect.header.length)) return record;
  const bounds: number[] = [];
  const escapes: number[] = [];
  const stop = splitFields(bytes, record.start, record.end, dialect.separator.charCodeAt(0), bounds, escapes);
  const isWhole = stop === record.end && bounds.length === 2 * dialect.header.length;
  return isWhole ? { ...record, bounds, escapes, fault: undefined } : record;
}

/** How many lines a span has. */
export function linesIn(bytes: Uint8Array, { start, end }: RecordSpan): number {
  let lines = 1;
  for (let at = start; at < end; at++) if (bytes[at] === CR || (bytes[at] === LF && bytes[at - 1] !== CR)) lines++;
  return lines;
}
