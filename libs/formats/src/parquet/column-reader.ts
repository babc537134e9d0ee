import { crc32 } from 'node:zlib';
import { allocateCodes, type Codes } from '@vitalstream/columns';
import { Refusal } from '@vitalstream/errors';
import type { ByteSource } from '@vitalstream/scanner';
import type { ColumnMetaData, DecodedArray, SchemaTree } from 'hyparquet';
import { parquetHeader, readPage } from 'hyparquet/src/column.js';
import { convert, DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { compressors } from 'hyparquet-compressors';
import { NO_BYTES, rangeOf, take } from '../bytes';
import { fieldOf } from '../converted/rows';
import { inMebibytes, LIMITS } from '../limits';
import type { RandomAccess } from '../types';
import { TEXT_PARSERS, textsOf } from './texts';

/** More than any page's header, which holds little but two values as statistics. */
const READ_AHEAD = 2 ** 16;
const TOO_LARGE = `The Parquet file's pages need over ${inMebibytes(LIMITS.parquetPageBytes)} at once, which is the limit. Write it with smaller row groups.`;

/** Some rows of a column: each distinct value as a field of CSV, and for each row its place among them. */
interface Page {
  fields: string[];
  codes: Codes;
}

function pageOf(values: ArrayLike<unknown>, textOf: (value: unknown) => string): Page {
  const places = new Map<unknown, number>();
  const wide = new Uint32Array(values.length);
  for (let row = 0; row < wide.length; row++) {
    const place = places.get(values[row]);
    if (place === undefined) places.set(values[row], (wide[row] = places.size));
    else wide[row] = place;
  }
  const codes = allocateCodes(places.size, wide.length);
  codes.set(wide);
  return { fields: Array.from(places.keys(), (value) => fieldOf(textOf(value))), codes };
}

/**
 * One column of one row group, a page at a time. The library's own reader decodes a row group whole, and a row group
 * may be the whole file.
 */
export class ColumnReader {
  page: Page = { fields: [], codes: new Uint8Array() };
  /** The page's first row that is not used yet. */
  next = 0;
  /** About how many bytes the page and the dictionary take. */
  private readonly held = { page: 0, dictionary: 0 };
  private readonly source: ByteSource;
  private readonly decoder;
  private readonly textOf;
  private ahead: Buffer = NO_BYTES;
  private valuesLeft: number;
  private dictionary?: DecodedArray;
  /** The last list of a page, which may go on in the next. */
  private unfinished?: unknown[];

  constructor(
    file: RandomAccess,
    metadata: ColumnMetaData,
    schemaPath: SchemaTree[],
    /** Shared by the columns of a row group. */
    private readonly budget: { bytes: number },
  ) {
    const start = Number(metadata.dictionary_page_offset || metadata.data_page_offset);
    this.source = rangeOf(file, start, Math.min(file.size, start + Number(metadata.total_compressed_size)));
    this.valuesLeft = Number(metadata.num_values);
    const { textOf, ...decoding } = textsOf(schemaPath[schemaPath.length - 1].element);
    const { type, codec, path_in_schema: pathInSchema } = metadata;
    const parsers = { ...DEFAULT_PARSERS, ...TEXT_PARSERS };
    this.decoder = { type, codec, pathInSchema, schemaPath, compressors, parsers, ...decoding };
    this.textOf = textOf;
  }

  /** Returns how many of the page's rows are unused, after turning to the next page if none is. */
  async available(): Promise<number> {
    while (this.next === this.page.codes.length) await this.turnPage();
    return this.page.codes.length - this.next;
  }

  private async turnPage(): Promise<void> {
    if (this.valuesLeft <= 0) throw new Error('a column has too few rows');
    const header = await this.readHeader();
    const count = (header.data_page_header ?? header.data_page_header_v2)?.num_values ?? 0;
    const isDictionary = header.type === 'DICTIONARY_PAGE';
    const bytes = Math.max(header.uncompressed_page_size, header.compressed_page_size);
    this.hold(isDictionary ? 'dictionary' : 'page', bytes + count);
    if (count > LIMITS.parquetPageValues) throw new Refusal(TOO_LARGE, 'over-limit');
    const reader = await this.readBody(header.compressed_page_size, header.crc);
    const { data = [] } = readPage(reader, header, this.decoder, this.dictionary, this.unfinished, 0);
    if (isDictionary) {
      this.dictionary = convert(data, this.decoder);
      return;
    }
    this.valuesLeft -= count;
    const isList = this.decoder.schemaPath.some(
      ({ element }, depth) => depth > 0 && element.repetition_type === 'REPEATED',
    );
    this.unfinished = isList && this.valuesLeft > 0 && Array.isArray(data) ? data.splice(-1) : undefined;
    this.page = pageOf(data, this.textOf);
    this.next = 0;
  }

  private hold(what: keyof typeof this.held, bytes: number): void {
    this.budget.bytes += bytes - this.held[what];
    this.held[what] = bytes;
    if (!(bytes >= 0 && this.budget.bytes <= LIMITS.parquetPageBytes)) throw new Refusal(TOO_LARGE, 'over-limit');
  }

  private async readHeader() {
    const reader = await this.peek(READ_AHEAD);
    const header = parquetHeader(reader);
    this.ahead = this.ahead.subarray(reader.offset);
    if (!(header.compressed_page_size >= 0)) throw new Error('a page has no size');
    return header;
  }

  private async readBody(length: number, crc: number | undefined) {
    const reader = await this.peek(length);
    if (this.ahead.length < length) throw new Error('a page lies past the end of its column');
    if (crc !== undefined && crc >>> 0 !== crc32(this.ahead.subarray(0, length)))
      throw new Error('a page has the wrong CRC');
    this.ahead = this.ahead.subarray(length);
    return reader;
  }

  /** The bytes ahead: at least `length` of them, if the column has so many. */
  private async peek(length: number) {
    if (this.ahead.length < length) {
      const more = await take(this.source, length - this.ahead.length + READ_AHEAD);
      if (more.length > 0) this.ahead = Buffer.concat([this.ahead, more]);
    }
    return { view: new DataView(this.ahead.buffer, this.ahead.byteOffset, this.ahead.length), offset: 0 };
  }
}
