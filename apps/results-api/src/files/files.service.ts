import type { Readable } from 'node:stream';
import { Inject, Injectable } from '@nestjs/common';
import { type Bucket, checkName } from '@vitalstream/bucket';
import type { Bus } from '@vitalstream/bus';
import type { FileRecord, Rejects } from '@vitalstream/contract';
import { NotFound } from '@vitalstream/errors';
import { HttpProblem } from '@vitalstream/http';
import {
  describeFiles,
  type FileEntry,
  isPublished,
  isSettled,
  Ledger,
  OPTIONS_SUFFIX,
  receiveFromBucket,
  recordedVersion,
  Rereading,
} from '@vitalstream/ledger';
import { LoadStore } from '@vitalstream/loads';
import { requestPublication, send } from '@vitalstream/messages';
import { BUCKET, BUS } from '@vitalstream/service';
import { listRejects } from './rejects';

export interface Caller {
  /** Whether it may see what quotes a file. */
  withExamples: boolean;
  /** Given if it waits for the results. Aborts when it leaves. */
  waiting?: AbortSignal;
}

const unknownFile = (name: string) => new NotFound(`There is no file "${name}".`);

/** The ledger has the change already, and the ingestor's sweep acts on it even if the bus is down. */
const hint = (sending: Promise<void>) => sending.catch(() => {});

@Injectable()
export class FilesService {
  constructor(
    @Inject(Ledger) private readonly ledger: Ledger,
    @Inject(LoadStore) private readonly loads: LoadStore,
    @Inject(BUS) private readonly bus: Bus,
    @Inject(BUCKET) private readonly bucket: Bucket | null,
    @Inject(Rereading) private readonly rereading: Rereading,
  ) {}

  async record(name: string, caller: Caller): Promise<FileRecord> {
    const entry = await this.ledger.get(name);
    if (!entry?.latest) throw unknownFile(name);
    return this.describe(entry, caller);
  }

  async rejects(name: string, offset: number, limit: number): Promise<Rejects> {
    const entry = await this.ledger.get(name);
    const version = entry && recordedVersion(entry);
    if (!version) throw unknownFile(name);
    return listRejects(this.loads, version, offset, limit);
  }

  async upload(
    name: string,
    body: () => Readable,
    stated: Record<string, unknown>,
    caller: Caller,
  ): Promise<FileRecord> {
    const bucket = this.bucketFor(name);
    if (name.endsWith(OPTIONS_SUFFIX))
      throw new HttpProblem(400, `A name may not end in ${OPTIONS_SUFFIX}: state options as parameters of the upload.`);
    const { stamp } = await bucket.put(name, body());
    const options = Object.entries(stated).map(([key, value]) => `${key}=${value}`);
    await receiveFromBucket(this.ledger, bucket, name, { stated: options.join('\n'), uploaded: stamp });
    await hint(send(this.bus, 'dropped', name, { file: name }));
    const isOurs = (entry?: FileEntry): entry is FileEntry => entry?.latest?.stamp === stamp;
    const isDone = (entry?: FileEntry) => !caller.waiting || !isOurs(entry) || isSettled(entry);
    const entry = await this.ledger.waitFor(name, isDone, caller.waiting);
    if (caller.waiting && entry?.latest?.schemaOf) await this.rereading.catchUp(caller.waiting);
    if (isOurs(entry)) return this.describe(entry, caller);
    throw new HttpProblem(409, `Someone else replaced or deleted "${name}" meanwhile, so this upload does not count.`);
  }

  async delete(name: string, { waiting }: Caller): Promise<void> {
    const bucket = this.bucketFor(name);
    const [known, object] = await Promise.all([this.ledger.get(name), bucket.stat(name)]);
    if (!object && !known?.latest && (!known || isPublished(known))) throw unknownFile(name);
    // The bucket first: the other way round, a crash in between would load the file again.
    await bucket.remove(name);
    await bucket.remove(name + OPTIONS_SUFFIX).catch(() => {});
    const withdrawn = await this.ledger.withdraw(name);
    await hint(requestPublication(this.bus, Object.keys(withdrawn?.unpublished ?? {})));
    if (waiting) await this.ledger.waitFor(name, (entry) => !entry || isPublished(entry), waiting);
  }

  private async describe(entry: FileEntry, { withExamples }: Caller): Promise<FileRecord> {
    const [record] = describeFiles([entry], { withExamples, among: await this.ledger.withDuplicates([entry]) });
    return record;
  }

  private bucketFor(name: string): Bucket {
    if (!this.bucket)
      throw new HttpProblem(
        403,
        'This is a demo, which takes no files, so that its rows never mix with real ones. Start without --demo.',
      );
    checkName(name);
    return this.bucket;
  }
}
