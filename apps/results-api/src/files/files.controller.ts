import { Controller, Inject, Req, Res } from '@nestjs/common';
import { type Bucket, checkName } from '@vitalstream/bucket';
import type { Bus } from '@vitalstream/bus';
import {
  fileListSchema,
  type FileRecord,
  fileRecordSchema,
  noQuerySchema,
  rejectsQuerySchema,
  rejectsSchema,
  uploadQuerySchema,
  waitQuerySchema,
} from '@vitalstream/contract';
import { NotFound } from '@vitalstream/errors';
import { asJson, check, hangUpOf, HttpProblem, isAuthorised, respond, Route } from '@vitalstream/http';
import {
  describeFiles,
  type FileEntry,
  isPublished,
  isSettled,
  Ledger,
  OPTIONS_SUFFIX,
  receiveFromBucket,
} from '@vitalstream/ledger';
import { LoadStore } from '@vitalstream/loads';
import { requestPublication, send } from '@vitalstream/messages';
import { BUCKET, BUS, SETTINGS } from '@vitalstream/service';
import type { Settings } from '@vitalstream/settings';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { observeFiles } from './file-metrics';
import { listRejects } from './rejects';
import { limitedBody } from './upload';

type FileRequest = FastifyRequest<{ Params: { name: string } }>;

const DEFAULT_REJECTS = 1000;
const oneFile = { path: '/v1/files/{name}', tag: 'Files' };
const record = (description: string) => ({ description, json: fileRecordSchema });
const unknownFile = (name: string) => new NotFound(`There is no file "${name}".`);

@Controller()
export class FilesController {
  constructor(
    @Inject(Ledger) private readonly ledger: Ledger,
    @Inject(LoadStore) private readonly loads: LoadStore,
    @Inject(BUS) private readonly bus: Bus,
    @Inject(BUCKET) private readonly bucket: Bucket | null,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {
    observeFiles(ledger);
  }

  @Route({
    method: 'get',
    path: '/v1/files',
    tag: 'Files',
    summary: "Every file's record",
    open: true,
    responses: { 200: { description: 'The records', json: fileListSchema } },
  })
  async list(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    check(noQuerySchema, request.query);
    respond(reply, asJson({ files: this.describe(await this.ledger.list(), request) }));
  }

  @Route({
    ...oneFile,
    method: 'get',
    summary: "A file's record",
    open: true,
    responses: { 200: record('The record') },
  })
  async get(@Req() request: FileRequest, @Res() reply: FastifyReply): Promise<void> {
    check(noQuerySchema, request.query);
    respond(reply, asJson(await this.recordOf(request)));
  }

  @Route({
    method: 'get',
    path: '/v1/files/{name}/rejects',
    tag: 'Files',
    summary: "A file's rejected rows, with their lines",
    query: rejectsQuerySchema,
    responses: { 200: { description: 'The rows', json: rejectsSchema } },
  })
  async rejects(@Req() request: FileRequest, @Res() reply: FastifyReply): Promise<void> {
    const { offset = 0, limit = DEFAULT_REJECTS } = check(rejectsQuerySchema, request.query);
    const version = (await this.ledger.get(request.params.name))?.latest;
    if (!version) throw unknownFile(request.params.name);
    respond(reply, asJson(await listRejects(this.loads, version, offset, limit)));
  }

  @Route({
    ...oneFile,
    method: 'put',
    summary: 'Streams a file into the bucket',
    query: uploadQuerySchema,
    body: 'bytes',
    responses: {
      200: record('Its results are published'),
      202: record('It is in the bucket'),
      422: record('It was refused'),
    },
  })
  async put(@Req() request: FileRequest, @Res() reply: FastifyReply): Promise<void> {
    const { name } = request.params;
    const { wait, ...stated } = check(uploadQuerySchema, request.query);
    const bucket = this.writableBucket();
    checkName(name);
    if (name.endsWith(OPTIONS_SUFFIX))
      throw new HttpProblem(400, `A name may not end in ${OPTIONS_SUFFIX}: state options as parameters of the upload.`);
    await bucket.put(name, limitedBody(request.raw, this.settings.maxUploadBytes));
    const options = Object.entries(stated)
      .map(([key, value]) => `${key}=${value}`)
      .join('\n');
    await receiveFromBucket(this.ledger, bucket, name, options);
    await this.hint(send(this.bus, 'dropped', name, { file: name }));
    if (wait) await this.ledger.waitFor(name, (entry) => !entry?.latest || isSettled(entry), hangUpOf(reply));
    const described = await this.recordOf(request);
    void reply
      .status(!wait || described.status === 'loading' ? 202 : described.status === 'refused' ? 422 : 200)
      .send(described);
  }

  @Route({
    ...oneFile,
    method: 'delete',
    summary: 'Takes a file out of the results and the bucket',
    query: waitQuerySchema,
    responses: {
      202: { description: 'The results will follow' },
      204: { description: 'The results are published without it' },
    },
  })
  async delete(@Req() request: FileRequest, @Res() reply: FastifyReply): Promise<void> {
    const { name } = request.params;
    const { wait } = check(waitQuerySchema, request.query);
    const bucket = this.writableBucket();
    checkName(name);
    const [known, object] = await Promise.all([this.ledger.get(name), bucket.stat(name)]);
    if (!known && !object) throw unknownFile(name);
    // The bucket first: the other way round, a crash in between would load the file again.
    await bucket.remove(name);
    await bucket.remove(name + OPTIONS_SUFFIX).catch(() => {});
    const withdrawn = await this.ledger.withdraw(name);
    await this.hint(requestPublication(this.bus, Object.keys(withdrawn?.unpublished ?? {})));
    if (wait) await this.ledger.waitFor(name, (entry) => !entry || isPublished(entry), hangUpOf(reply));
    void reply.status(wait ? 204 : 202).send();
  }

  /** The ledger has the change already, and the ingestor's sweep acts on it even if the bus is down. */
  private hint(sending: Promise<void>): Promise<void> {
    return sending.catch(() => {});
  }

  private writableBucket(): Bucket {
    if (!this.bucket)
      throw new HttpProblem(
        403,
        'This is a demo, which takes no files, so that its rows never mix with real ones. Start without --demo.',
      );
    return this.bucket;
  }

  private describe(entries: readonly FileEntry[], request: FastifyRequest): FileRecord[] {
    return describeFiles(entries, { withExamples: isAuthorised(request, this.settings) });
  }

  private async recordOf(request: FileRequest): Promise<FileRecord> {
    const found = this.describe(await this.ledger.list(), request).find(({ name }) => name === request.params.name);
    if (!found) throw unknownFile(request.params.name);
    return found;
  }
}
