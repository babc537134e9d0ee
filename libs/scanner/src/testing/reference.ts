// What a body should read as, worked out slowly with csv-parse. Text is Latin-1 here, one character for each byte.
import { isUtf8 } from 'node:buffer';
import { parse } from 'csv-parse/sync';
import iconv from 'iconv-lite';

const SPAN = 64 * 1024;
const OPEN = 'CSV_QUOTE_NOT_CLOSED';
const CTRL_Z = '\x1a';
const MARKS = new RegExp(`^(${CTRL_Z}|\xef\xbb\xbf)+`);

function decoded(text, { codePage }) {
  const bytes = Buffer.from(text, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : iconv.decode(bytes, codePage);
}

/**
 * Rewrites our two leniencies as RFC 4180 has them: padding around quotes, and quotes inside plain text.
 * csv-parse's own options for these also trim plain text, and accept text after a closing quote.
 */
function strict(text, separator) {
  const padding = separator === ' ' ? '' : ' *';
  const quoted = `${padding}("(?:[^"]|"")*(?:"(?!")|$))(?:${padding}(?=[${separator}]|$))?`;
  return text.replace(
    new RegExp(`(?<=^|[${separator}])(?:${quoted}|([^${separator}\r\n]+))`, 'g'),
    (_, inQuotes, plain) => inQuotes ?? `"${plain.replaceAll('"', '""')}"`,
  );
}

/** A record's fields, or the code of csv-parse's error. */
function parsed(text, { separator }) {
  try {
    // csv-parse takes a NUL after a closing quote for the end of its input.
    const [fields = ['']] = parse(strict(text, separator).replaceAll('\0', '\u2400'), { delimiter: separator });
    return fields.map((field) => field.replaceAll('\u2400', '\0'));
  } catch (error) {
    return error.code;
  }
}

const contentOf = (line) => line.replace(/(\r\n|\r|\n)$/, '');

function delimitedRecord(lines, first, dialect) {
  let text = lines[first];
  let taken = 1;
  let fields = parsed(contentOf(text).replace(MARKS, ''), dialect);
  while (fields === OPEN && first + taken < lines.length) {
    const line = lines[first + taken++];
    text += line;
    if (contentOf(text).length > SPAN) break;
    if (line.includes('"')) fields = parsed(contentOf(text).replace(MARKS, ''), dialect);
  }
  if (Array.isArray(fields) && fields.length === 1 && taken === 1 && dialect.header.length > 1) {
    const isProse = fields[0].replace(/"[^"]*"/g, '"').includes(`${dialect.separator} `);
    const inner = /^".*"$/s.test(contentOf(text).replace(MARKS, '')) && !isProse && parsed(fields[0], dialect);
    if (Array.isArray(inner) && inner.length === dialect.header.length) fields = inner;
  }
  const whole = Array.isArray(fields) && (taken === 1 || fields.length === dialect.header.length);
  return whole ? { fields: fields.map((field) => decoded(field, dialect)), taken } : { taken: 1 };
}

const fold = (fields) => fields.map((field) => field.trim().toLowerCase());

export function referenceRead(body, dialect, requests) {
  const text = body.toString('latin1');
  const lines = (text.endsWith(CTRL_Z) ? text.slice(0, -1) : text).match(/[^\r\n]*(\r\n|\r|\n)|[^\r\n]+/g) ?? [];
  const read = { rows: [], broken: [], lines: lines.length };
  const addRow = (line, texts) =>
    read.rows.push([line, ...texts.map((value, at) => (requests[at].numeric ? numberOr(value) : value))]);

  for (let line = 0; line < lines.length;) {
    if (dialect.kind === 'fixed') {
      const content = contentOf(lines[line]).replace(MARKS, '');
      const texts = requests.map(({ start, end }) => decoded(content.slice(start, end), dialect));
      if (decoded(content, dialect).trim() !== '') {
        if (content.length < dialect.minLength) read.broken.push(line);
        else addRow(line, texts);
      }
      line++;
      continue;
    }
    const { fields, taken } = delimitedRecord(lines, line, dialect);
    const isBlankOrHeader =
      fields && (fold(fields).join('') === '' || fold(fields).join('\n') === fold(dialect.header).join('\n'));
    if (!isBlankOrHeader) {
      if (fields?.length !== dialect.header.length) read.broken.push(line);
      else
        addRow(
          line,
          requests.map(({ index }) => fields[index]),
        );
    }
    line += taken;
  }
  return read;
}

export const numberOr = (text) => (/^-?(\d+\.?\d*|\.\d+)$/.test(text) ? Number(text) : text);
