import { buffer } from 'node:stream/consumers';
import { Controller, Inject, Req, Res } from '@nestjs/common';
import { noQuerySchema, schemaFieldsSchema, waitQuerySchema } from '@vitalstream/contract';
import { asJson, check, hangUpOf, respond, Route } from '@vitalstream/http';
import { SCHEMA_TOO_LARGE, schemaSchema, TABLE_LIMITS } from '@vitalstream/schemas';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { limitedBody } from '../files/upload';
import { SchemasService } from './schemas.service';

type SchemaRequest = FastifyRequest<{ Params: { table: string } }>;

const oneSchema = { path: '/v1/schemas/{table}', tag: 'Schemas' };
const schema = (description: string) => ({ description, json: schemaSchema });

@Controller()
export class SchemasController {
  constructor(@Inject(SchemasService) private readonly schemas: SchemasService) {}

  @Route({
    ...oneSchema,
    method: 'get',
    summary: "The schema of a user's table: as it was stated, or else as it was inferred",
    responses: { 200: schema('The schema') },
  })
  async get(@Req() request: SchemaRequest, @Res() reply: FastifyReply): Promise<void> {
    check(noQuerySchema, request.query);
    respond(reply, asJson(await this.schemas.get(request.params.table)));
  }

  @Route({
    method: 'get',
    path: '/v1/schemas/{table}/fields',
    tag: 'Schemas',
    summary: "The type and roles of each field of a user's table, beside a few of its values",
    responses: { 200: { description: 'The fields', json: schemaFieldsSchema } },
  })
  async fields(@Req() request: SchemaRequest, @Res() reply: FastifyReply): Promise<void> {
    check(noQuerySchema, request.query);
    respond(reply, asJson(await this.schemas.fields(request.params.table)));
  }

  @Route({
    ...oneSchema,
    method: 'put',
    summary: "States a table's schema, and has its files read again",
    description: 'The body is a schema as the answer shows it, in JSON or YAML.',
    query: waitQuerySchema,
    body: 'bytes',
    responses: { 200: schema('It is stated'), 201: schema('It is stated, and its table is new') },
  })
  async put(@Req() request: SchemaRequest, @Res() reply: FastifyReply): Promise<void> {
    const { wait } = check(waitQuerySchema, request.query);
    const body = await buffer(limitedBody(request.raw, TABLE_LIMITS.schemaBytes, SCHEMA_TOO_LARGE));
    const { schema, isNew } = await this.schemas.put(request.params.table, body, wait ? hangUpOf(reply) : undefined);
    void reply.status(isNew ? 201 : 200).send(schema);
  }

  @Route({
    ...oneSchema,
    method: 'delete',
    summary: "Removes a user's table, unless files count in it",
    query: waitQuerySchema,
    responses: { 204: { description: 'The table is gone' } },
  })
  async delete(@Req() request: SchemaRequest, @Res() reply: FastifyReply): Promise<void> {
    check(waitQuerySchema, request.query);
    await this.schemas.delete(request.params.table);
    void reply.status(204).send();
  }
}
