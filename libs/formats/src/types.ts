import type { Spec, Table } from '@vitalstream/declarations';
import type { ByteSource, Dialect, FieldRequest } from '@vitalstream/scanner';
import type { Conventions } from '@vitalstream/values';

/** A file as it lies in the bucket. */
export interface RandomAccess {
  readonly size: number;
  /** Fills `into` from `position`, and returns how many bytes it read: fewer only at the file's end. */
  read(into: Uint8Array, position: number): Promise<number>;
}

/** All that a cleaner needs to read a chunk. It is JSON, and travels with each one. */
export interface Reading {
  table: string;
  /** Of a user's table. */
  spec?: Spec;
  layout: string;
  dialect: Dialect;
  /** Where the layout's fields stand, for those that the file has. */
  fields: Record<string, FieldRequest>;
  conventions: Conventions;
}

/** One table's worth of a file: the file itself, a member of an archive, a sheet or a table of a dump. */
export interface Member {
  /** Its path inside the file, or '' when the file holds nothing else. */
  name: string;
  reading: Reading;
  /** It has the same rows as the member before it, read for another table. */
  extra?: boolean;
  /** Its header or title marks it as made up. */
  sample?: boolean;
  /** The line of the file on which `body` starts, counted from 1. */
  firstLine: number;
  /** The records, without the header and what stands above it. Read it to its end before taking the next member. */
  body: ByteSource;
  /** BLAKE3 of the unpacked content, in hex. Known once `body` has ended. */
  checksum(): string;
  /** Of a user's table: what was inferred, and the like. An `example` quotes the file. */
  notices?: { text: string; example?: string }[];
}

/** A table that a stand-in has claimed, before its columns are known. */
export interface UnknownTable {
  path: string;
  header: string[];
  dialect: Dialect;
  /** The place of the header's first column in a record. */
  offset: number;
  firstLine: number;
  /** A pass through its records, which may be left early. */
  chunks(): AsyncIterable<Uint8Array>;
}

export interface DescribedTable extends Pick<Member, 'notices'> {
  table: Table;
  /** The layout's fields, in the order of the columns. */
  fields: string[];
  /** In place of the file's own: comma-separated, each after the number of its line. */
  records?: Uint8Array;
}

export interface ReadOptions {
  tables: readonly Table[];
  /** What the user stated. */
  conventions: Conventions;
  /** Gets what the user should know about the file, such as a member that was passed over. */
  warn(message: string): void;
  /** Makes the user's table for what a stand-in among `tables` has claimed, or says why it is passed over. */
  describe?(table: UnknownTable): Promise<DescribedTable | { why: string }>;
}
