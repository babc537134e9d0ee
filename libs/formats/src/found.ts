import type { Table } from '@vitalstream/declarations';
import { Refusal } from '@vitalstream/errors';
import type { ByteSource, Dialect } from '@vitalstream/scanner';
import { inMebibytes, LIMITS } from './limits';
import type { Match } from './recognise';

export const DEFAULT_CODE_PAGE = 'windows-1252';

export interface FoundTable extends Match {
  path: string;
  dialect: Dialect;
  firstLine: number;
  /** The content that stands above `body`. */
  above: Uint8Array;
  /** It may be left unread. */
  body: ByteSource;
  /** The code page that an earlier pass found, which may have read further than the first pass will. */
  codePage?: string;
  /** Asked once `body` has been read, as some faults show only then. */
  warnings?(): (string | undefined)[];
}

/** Content that holds no known table. */
export interface PassedOver {
  path: string;
  /** What it is and what to change, as sentences. */
  why: string;
  /** How much of a known header it has. When nothing loads, the nearest one explains the refusal. */
  nearness?: number;
  /** It holds no data, so that nobody needs to hear of it when other members load. */
  quiet?: boolean;
  /** It holds nothing, or a header alone. */
  isEmpty?: boolean;
  /** It could be loaded as a table of the user's own. */
  isUnknownTable?: boolean;
}

export type Found = FoundTable | PassedOver;

/** One pass through a file, and what it has used up of the limits. */
export class Walk {
  /** The columns of each table that a dump has created, as an archive may keep its schema in a file of its own. */
  readonly schemas = new Map<string, string[]>();
  private readonly maxUnpacked: number;
  private unpacked = 0;
  private members = 0;

  constructor(
    readonly tables: readonly Table[],
    private readonly fileSize: number,
  ) {
    this.maxUnpacked = Math.max(LIMITS.unpackedBytes, fileSize * LIMITS.unpackedRatio);
  }

  countUnpacked(bytes: number): void {
    this.unpacked += bytes;
    if (this.unpacked > this.maxUnpacked) throw this.tooLarge();
  }

  /** A gzip file does not state its size. This refuses it as soon as its start shows that it will pass the limit. */
  checkRatio(unpacked: number, packed: number): void {
    if (unpacked < LIMITS.ratioSampleBytes || (unpacked / packed) * this.fileSize <= this.maxUnpacked) return;
    throw this.tooLarge(', to judge by its start');
  }

  countMember(): void {
    if (++this.members <= LIMITS.members) return;
    throw new Refusal(`The file has more than ${LIMITS.members} members, which is the limit. Split it.`, 'over-limit');
  }

  private tooLarge(basis = ''): Refusal {
    return new Refusal(
      `The file unpacks to more than ${inMebibytes(this.maxUnpacked)}, the limit for its size${basis}. Drop it unpacked.`,
      'over-limit',
    );
  }
}

export const pathIn = (outer: string, inner: string) => (outer ? `${outer}/${inner}` : inner);

/** A name from a file, made fit for a message. */
export function quoted(name: string): string {
  const printable = name.replace(/\p{C}/gu, ' ');
  return `"${printable.length > 100 ? `…${printable.slice(-100)}` : printable}"`;
}

/** Says which member a message is about. */
export const about = (path: string, message: string) => (path ? `${quoted(path)}: ${message}` : message);
