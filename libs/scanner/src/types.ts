import type { Codes, PackedTexts } from '@vitalstream/columns';

/** How the bytes of a file's body are laid out. Lines end in LF, CRLF or a bare CR. It is JSON, and travels with chunks. */
export type Dialect = {
  /** An iconv-lite name. A value is read as UTF-8 when it is valid UTF-8, and in this code page otherwise. */
  codePage: string;
} & (
  | {
      kind: 'delimited';
      separator: string;
      /** The header's fields. A record must have as many, and one that repeats them is not a row. */
      header: string[];
      /** For text converted from another format: each record's first field is its line in the original. */
      numbered?: boolean;
      /** Without them, only a literal repeat of `header` is known for a header. */
      headings?: Headings;
    }
  | {
      kind: 'fixed';
      /** A shorter line is rejected. Fields past the end of a line that is long enough are blank. */
      minLength: number;
    }
);

/** Normalised names of columns. */
export interface Headings {
  /** Those of the header, and of every layout of its table. */
  known: string[];
  /** For each column that is read, those that mean the same. */
  read: { index: number; names: string[] }[];
}

/** A field to read: by its index in a delimited record, or by its bytes `start` up to `end` in a fixed-width one. */
export type FieldRequest = ({ index: number } | { start: number; end: number }) & {
  /** Asks for simple decimals (digits, an optional minus and point) as numbers instead of text. */
  numeric?: boolean;
};

/** Fields that list values, such as 20 slots for causes. The filled ones are read as one field, in this order. */
export interface SlotsRequest {
  slots: FieldRequest[];
}

export interface Field {
  /** Unquoted and decoded, but not trimmed. In the order they first appear; the same text may stand twice. */
  texts: string[];
  /** The same texts, where they are very many and simple. `texts` is then made only if it is asked for. */
  packed?: PackedTexts;
  /** Other bytes can give the same text: with and without quotes, or in two encodings. */
  mayRepeat: boolean;
  codes: Codes;
  /** For a numeric request: each row's number, or NaN where the row's text is in `texts` instead. */
  numbers?: Float64Array;
  /** For slots: row `r` has the `codes` from `offsets[r]` up to `offsets[r + 1]`, which may be none. */
  offsets?: Uint32Array;
}

export interface BrokenRecord {
  line: number;
  /** The start of the record's text. */
  value: string;
  reason: string;
}

/** A chunk's well-formed records. Lines count from 0 at the chunk's start, unless the dialect is numbered. */
export interface Records {
  length: number;
  /** In the order of the requests. They may share memory with the scanner, and hold only until the next chunk is read. */
  fields: Field[];
  lineOf(row: number): number;
  broken: BrokenRecord[];
  /** How many lines the chunk has. */
  lines: number;
}

/** Bytes in order. */
export interface ByteSource {
  /** Fills `into`, and returns how many bytes it read: fewer only at the end. */
  read(into: Uint8Array): Promise<number>;
}
