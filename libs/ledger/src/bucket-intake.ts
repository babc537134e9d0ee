import { type Bucket, type BucketObject, ObjectChanged } from '@vitalstream/bucket';
import { Invalid } from '@vitalstream/errors';
import type { FileEntry } from './file-entry';
import type { Ledger } from './ledger';

/** `NAME.options`, beside a file, states what the file cannot show, such as `date_order=dmy`. */
export const OPTIONS_SUFFIX = '.options';
const MAX_OPTIONS_BYTES = 4096;

/** Of two lines about one option, the later wins. */
export const joinOptions = (beside: string, stated: string) => [beside, stated].filter(Boolean).join('\n');

/** Changes when the file or its options do. */
export const combinedStamp = (object: BucketObject, options?: BucketObject) =>
  [object.stamp, options?.stamp ?? []].flat().join(' ');

async function readOptions(bucket: Bucket, object: BucketObject): Promise<string> {
  const opened = await bucket.open(object);
  try {
    const bytes = Buffer.alloc(Math.min(object.size, MAX_OPTIONS_BYTES));
    return bytes.toString('utf8', 0, await opened.read(bytes, 0));
  } finally {
    await opened.close();
  }
}

interface Circumstances {
  /** Options that came with an upload, which win over those beside the file, and the stamp of that upload. */
  stated?: string;
  uploaded?: string;
  /** An object whose combined stamp has moved on from this one is left alone, as it is growing again. */
  settled?: string;
  /** The entry of the name that the object had before. It keeps that name's options and place. */
  renamedFrom?: FileEntry;
}

/** Notes the bucket's object of this name in the ledger, unless it is known already. */
export function receiveFromBucket(
  ledger: Ledger,
  bucket: Bucket,
  name: string,
  { stated = '', uploaded, settled, renamedFrom }: Circumstances = {},
): Promise<FileEntry | undefined> {
  return ledger.receive(name, async ({ bucketStamp: known, latest }) => {
    const [object, beside] = await Promise.all([bucket.stat(name), statBeside(bucket, name)]);
    if (!object || object.stamp !== (uploaded ?? object.stamp)) return undefined;
    const bucketStamp = combinedStamp(object, beside);
    if (settled !== undefined && bucketStamp !== settled) return undefined;
    if (bucketStamp === known && (latest?.options ?? '').endsWith(stated)) return undefined;
    try {
      return {
        bucketStamp,
        stamp: object.stamp,
        size: object.size,
        options: joinOptions(beside ? await readOptions(bucket, beside) : (renamedFrom?.latest?.options ?? ''), stated),
        renamedFrom,
      };
    } catch (error) {
      // The options are being written: the next look at the bucket takes the file.
      if (error instanceof ObjectChanged) return undefined;
      throw error;
    }
  });
}

/** A name may be too long to have options beside it. */
function statBeside(bucket: Bucket, name: string): Promise<BucketObject | undefined> {
  return bucket.stat(name + OPTIONS_SUFFIX).catch((error: unknown) => {
    if (error instanceof Invalid) return undefined;
    throw error;
  });
}
