import { Inject, Injectable } from '@nestjs/common';
import { type Bucket, ObjectChanged, openFile, type OpenObject } from '@vitalstream/bucket';
import type { Bus } from '@vitalstream/bus';
import { Catalogue } from '@vitalstream/declarations';
import { Refusal, Unavailable } from '@vitalstream/errors';
import { checkCrashes, datasetsOf, Staleness } from '@vitalstream/ledger';
import { LoadStore } from '@vitalstream/loads';
import { requestPublication } from '@vitalstream/messages';
import { tableOfSchemaFile } from '@vitalstream/schemas';
import { BUCKET, BUS, Routines, SETTINGS } from '@vitalstream/service';
import type { Settings } from '@vitalstream/settings';
import { log } from '@vitalstream/telemetry';
import { BufferPool } from '@vitalstream/workers';
import { ChunkWindow } from './chunk-window';
import { FileCutter } from './file-cutter';
import { type Lease, LeaseLost } from './lease';
import { UserFiles } from './user-files';

const REPORT_MS = 250;

/** Sees one version of a file through to sealed or refused, or gives it up for a later try. */
@Injectable()
export class FileReader {
  private readonly pool = new BufferPool();

  constructor(
    @Inject(Catalogue) private readonly catalogue: Catalogue,
    @Inject(LoadStore) private readonly loads: LoadStore,
    @Inject(BUS) private readonly bus: Bus,
    @Inject(BUCKET) private readonly bucket: Bucket | null,
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(Routines) private readonly routines: Routines,
    @Inject(UserFiles) private readonly userFiles: UserFiles,
  ) {}

  async read(lease: Lease): Promise<void> {
    const { file, version } = lease;
    log.info({ file, load: version.id, bytes: version.size, start: version.starts }, 'reading a file');
    const { readers } = await Staleness.of(this.catalogue);
    const interruption = new AbortController();
    const stop = () => interruption.abort(new Unavailable('The service is stopping.'));
    if (this.routines.signal.aborted) stop();
    this.routines.signal.addEventListener('abort', stop);
    const window = new ChunkWindow(this.catalogue, this.loads, interruption.signal);
    const cutter = new FileCutter(lease, window, {
      catalogue: this.catalogue,
      bus: this.bus,
      readers,
      pool: this.pool,
      chunkBytes: this.settings.chunkBytes,
    });
    let reporting: Promise<void> | undefined;
    const reporter = setInterval(() => {
      reporting ??= lease
        .report(() => cutter.progress())
        .catch((error: unknown) => (error instanceof LeaseLost ? interruption.abort(error) : undefined))
        .finally(() => (reporting = undefined));
    }, REPORT_MS);
    try {
      checkCrashes(version);
      const described = tableOfSchemaFile(file);
      if (described !== undefined) return await this.readSchema(lease, described, cutter);
      const own = await this.userFiles.tablesFor(lease);
      const object = await this.open(lease);
      await cutter.cut(object, own).finally(() => object.close());
      await lease.seal(cutter.progress());
      await requestPublication(this.bus, datasetsOf({ ...version, ...cutter.progress() }));
    } catch (error) {
      clearInterval(reporter);
      await reporting;
      await this.giveUp(lease, cutter, error);
    } finally {
      clearInterval(reporter);
      this.routines.signal.removeEventListener('abort', stop);
    }
  }

  private async readSchema(lease: Lease, table: string, cutter: FileCutter): Promise<void> {
    // Read again unasked, it would undo what has been stated through the API since.
    if (!lease.version.rereads) {
      const object = await this.open(lease);
      await this.userFiles.stateSchema(table, object).finally(() => object.close());
    }
    await lease.settleSchema(table, cutter.progress());
    log.info({ file: lease.file, table }, 'stated a schema');
  }

  private open({ file, version: { path, stamp, size } }: Lease): Promise<OpenObject> {
    if (path) return openFile(path, stamp);
    if (!this.bucket) throw new Error('This process has no bucket.');
    return this.bucket.open({ name: file, stamp, size, modifiedAt: 0 });
  }

  private async giveUp(lease: Lease, cutter: FileCutter, error: unknown): Promise<void> {
    if (error instanceof LeaseLost) return;
    if (error instanceof ObjectChanged) {
      // The watcher notes the new version once it has stopped growing. Until then the file stays loading.
      const isStillThere = !lease.version.path && (await this.bucket?.stat(lease.file));
      error = isStillThere
        ? new Unavailable('The file is still being written.')
        : new Refusal('The file changed or went away before it was read to its end. Load it again.', 'changed');
    }
    if (!(error instanceof Unavailable)) {
      const { error: cause, freeName } = await this.userFiles.withOffer(error, lease);
      return lease.refuse(cause, { ...cutter.progress(), freeName });
    }
    await lease.release().catch(() => {});
    throw error;
  }
}
