import type { Readable } from 'node:stream';

export interface BucketObject {
  /** The path inside the bucket, with `/` between folders. */
  name: string;
  size: number;
  /**
   * Changes whenever the object is written, except that S3 cannot tell equal content apart within one second.
   * `list`, `stat` and `put` give the same one for the same write.
   */
  stamp: string;
  modifiedAt: number;
}

/** What a rename keeps: the size, and a file's time and inode, or an S3 object's ETag. */
export const identityOf = ({ size, stamp }: Pick<BucketObject, 'size' | 'stamp'>) =>
  size + stamp.slice(stamp.indexOf('-'));

export interface OpenObject {
  readonly size: number;
  /** Fills `into` from `position`, and returns how many bytes it read: fewer only at the object's end. */
  read(into: Uint8Array, position: number): Promise<number>;
  close(): Promise<void>;
}

/** The object was replaced or removed after its stamp was taken. */
export class ObjectChanged extends Error {
  override readonly name = 'ObjectChanged';
}

/** Methods throw `Unavailable` during an outage, and `Invalid` for a name that `checkName` refuses. */
export interface Bucket {
  /** A path or an `s3://` address, to show to people. */
  readonly location: string;
  /** Every object but those with temporary names, and links that lead out of the bucket. */
  list(): Promise<BucketObject[]>;
  stat(name: string): Promise<BucketObject | undefined>;
  /** Reports names that may have changed beside these, sooner than a listing, until it is stopped. It may miss some. */
  watch?(names: Iterable<string>, onChange: (name: string) => void): () => void;
  /** Opening or reading throws `ObjectChanged` rather than give bytes of another write. */
  open(object: BucketObject): Promise<OpenObject>;
  /** Durable and all or nothing: when the body fails, its error is thrown and the earlier object stays. */
  put(name: string, body: Readable): Promise<BucketObject>;
  /** Does nothing when there is no such object. */
  remove(name: string): Promise<void>;
  /** Throws `Unavailable` unless the bucket can be used now. */
  check(): Promise<void>;
  close(): Promise<void>;
}
