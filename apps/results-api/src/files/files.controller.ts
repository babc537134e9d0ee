import { Controller, Inject, Req, Res } from '@nestjs/common';
import {
  fileListQuerySchema,
  fileListSchema,
  fileRecordSchema,
  noQuerySchema,
  rejectsQuerySchema,
  rejectsSchema,
  uploadQuerySchema,
  waitQuerySchema,
} from '@vitalstream/contract';
import { asJson, check, hangUpOf, isAuthorised, minCellFor, respond, Route } from '@vitalstream/http';
import { SETTINGS } from '@vitalstream/service';
import type { Settings } from '@vitalstream/settings';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { FileList } from './file-list';
import { type Caller, FilesService } from './files.service';
import { suppressRecord } from './suppress-record';
import { limitedBody } from './upload';

type FileRequest = FastifyRequest<{ Params: { name: string } }>;

const DEFAULT_REJECTS = 1000;
const oneFile = { path: '/v1/files/{name}', tag: 'Files' };
const aRecord = (description: string) => ({ description, json: fileRecordSchema });

@Controller()
export class FilesController {
  constructor(
    @Inject(FilesService) private readonly files: FilesService,
    @Inject(FileList) private readonly fileList: FileList,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  @Route({
    method: 'get',
    path: '/v1/files',
    tag: 'Files',
    summary: "The files' records, by name",
    query: fileListQuerySchema,
    open: 'with-min-cell',
    responses: { 200: { description: 'The records', json: fileListSchema } },
  })
  async list(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    const query = check(fileListQuerySchema, request.query);
    const minCell = minCellFor(request, this.settings);
    respond(reply, await this.fileList.page(query, isAuthorised(request, this.settings), minCell));
  }

  @Route({
    ...oneFile,
    method: 'get',
    summary: "A file's record",
    open: 'with-min-cell',
    responses: { 200: aRecord('The record') },
  })
  async get(@Req() request: FileRequest, @Res() reply: FastifyReply): Promise<void> {
    check(noQuerySchema, request.query);
    const record = await this.files.record(request.params.name, this.callerOf(reply));
    respond(reply, asJson(suppressRecord(record, minCellFor(request, this.settings))));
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
    respond(reply, asJson(await this.files.rejects(request.params.name, offset, limit)));
  }

  @Route({
    ...oneFile,
    method: 'put',
    summary: 'Streams a file into the bucket',
    query: uploadQuerySchema,
    body: 'bytes',
    responses: {
      200: aRecord('Its results are published'),
      202: aRecord('It is in the bucket'),
      409: { description: 'Someone else replaced or deleted the file meanwhile' },
      422: aRecord('It was refused'),
    },
  })
  async put(@Req() request: FileRequest, @Res() reply: FastifyReply): Promise<void> {
    const { wait, ...stated } = check(uploadQuerySchema, request.query);
    const body = () => limitedBody(request.raw, this.settings.maxUploadBytes);
    const record = await this.files.upload(request.params.name, body, stated, this.callerOf(reply, wait));
    void reply.status(!wait ? 202 : record.status === 'refused' ? 422 : 200).send(record);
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
    const { wait } = check(waitQuerySchema, request.query);
    await this.files.delete(request.params.name, this.callerOf(reply, wait));
    void reply.status(wait ? 204 : 202).send();
  }

  private callerOf(reply: FastifyReply, waits = false): Caller {
    return { withExamples: isAuthorised(reply.request, this.settings), waiting: waits ? hangUpOf(reply) : undefined };
  }
}
