import { cutChunks } from '../cut-chunks';
import { readRecords } from '../read-records';
import { numberOr } from './reference';

export const delimited = (header, separator = ',') => ({ kind: 'delimited', separator, header, codePage: 'win1252' });
export const fixed = (minLength) => ({ kind: 'fixed', minLength, codePage: 'win1252' });
export const everyField = ({ header }) => header.map((_, index) => ({ index }));

function sourceOf(body) {
  let position = 0;
  return {
    async read(into) {
      const bytes = body.copy(into, 0, position);
      position += bytes;
      return bytes;
    },
  };
}

/** Cuts into shared buffers, and overwrites each as soon as it is yielded, as a pool may. */
export async function chunksOf(body, dialect, chunkBytes) {
  const chunks = [];
  const allocate = (bytes) => new Uint8Array(new SharedArrayBuffer(bytes + 7)).fill(0x22);
  for await (const chunk of cutChunks(sourceOf(body), dialect, chunkBytes, allocate)) {
    chunks.push(Buffer.from(chunk));
    new Uint8Array(chunk.buffer).fill(0x22);
  }
  return chunks;
}

function valueIn({ texts, codes, numbers }, row) {
  if (!numbers) return texts[codes[row]];
  return Number.isNaN(numbers[row]) ? numberOr(texts[codes[row]]) : numbers[row];
}

/** Each row as its line and its values, and the line of each broken record. */
export function readChunks(chunks, dialect, requests = everyField(dialect)) {
  const read = { rows: [], broken: [], lines: 0 };
  for (const chunk of chunks) {
    const { length, fields, lineOf, broken, lines } = readRecords(chunk, dialect, requests);
    for (let row = 0; row < length; row++) {
      read.rows.push([read.lines + lineOf(row), ...fields.map((field) => valueIn(field, row))]);
    }
    for (const { line } of broken) read.broken.push(read.lines + line);
    read.lines += lines;
  }
  return read;
}
