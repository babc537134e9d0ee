import { Controller, Inject, Req, Res } from '@nestjs/common';
import {
  countsSchema,
  exportQuerySchema,
  noQuerySchema,
  profileSchema,
  tabularQuerySchema,
} from '@vitalstream/contract';
import { Catalogue, findTable, type Parameter, type Table } from '@vitalstream/declarations';
import { Invalid } from '@vitalstream/errors';
import { asJson, check, hangUpOf, type Operation, respond, Route, type RouteSpec } from '@vitalstream/http';
import { conditionsOf, csvLine, filterRows, formatRows, type Query, readParameters } from '@vitalstream/results';
import { Publications } from '@vitalstream/snapshots';
import { downloadName } from '@vitalstream/values';
import type { FastifyReply, FastifyRequest } from 'fastify';
import * as z from 'zod';
import { AnswerCache, representTabular } from '../answer-cache';
import { Downloads } from '../downloads';
import { parameterShape, splitQuery } from '../parameter-schemas';
import { Turnstile } from '../turnstile';
import { parquetOf } from './parquet';
import { TableQueries, type TableQuery } from './table-queries';

type TableRequest = FastifyRequest<{ Params: { table: string }; Querystring: Query }>;

const MAX_BY = 5;
const EXPORT_TYPES = { csv: 'text/csv; charset=utf-8', parquet: 'application/vnd.apache.parquet' };

const countsQuerySchema = tabularQuerySchema.extend({
  by: z.string().optional().describe(`Up to ${MAX_BY} columns to count by, with commas between them`),
});

/** Every column of a table is a filter. */
function filtersOf(table: Table): Record<string, Parameter> {
  const filters = Object.entries(table.columns).map(([name, column]): [string, Parameter] => {
    return [name, { column, multiple: true, filters: true, available: { table: table.name, column: name } }];
  });
  return Object.fromEntries(filters);
}

function readBy(table: Table, text = ''): string[] {
  const by = [
    ...new Set(
      text
        .split(',')
        .map((name) => name.trim().toLowerCase())
        .filter(Boolean),
    ),
  ];
  const unknown = by.find((name) => !Object.hasOwn(table.columns, name));
  if (unknown !== undefined)
    throw new Invalid(`Parameter by cannot be "${unknown}". Allowed: ${Object.keys(table.columns).join(', ')}.`);
  if (by.length > MAX_BY) throw new Invalid(`Parameter by takes up to ${MAX_BY} columns, and got ${by.length}.`);
  return by;
}

/** A route that OpenAPI shows once for each table, with that table's filters where it takes any. */
function tableRoute(
  suffix: string,
  summary: string,
  responses: Operation['responses'],
  query?: z.ZodObject,
): RouteSpec {
  const operations = (catalogue: Catalogue) =>
    catalogue.tables.map((table): Operation => {
      return {
        path: `/v1/tables/${table.name}${suffix}`,
        summary: `${table.title}: ${summary}`,
        tag: 'Tables',
        query: query?.extend(parameterShape(filtersOf(table))),
        responses,
      };
    });
  return { method: 'get', path: `/v1/tables/{table}${suffix}`, summary, tag: 'Tables', responses, operations };
}

@Controller()
export class TablesController {
  private readonly queries = new Turnstile(2, 64);

  constructor(
    @Inject(Catalogue) private readonly catalogue: Catalogue,
    @Inject(Downloads) private readonly downloads: Downloads,
    @Inject(Publications) private readonly publications: Publications,
    @Inject(TableQueries) private readonly tables: TableQueries,
    @Inject(AnswerCache) private readonly cache: AnswerCache,
  ) {}

  @Route(tableRoute('', 'a profile of its columns', { 200: { description: 'The profile', json: profileSchema } }))
  async profile(@Req() request: TableRequest, @Res() reply: FastifyReply): Promise<void> {
    check(noQuerySchema, request.query);
    const query = await this.queryOf(request, reply, {}, noQuerySchema);
    respond(
      reply,
      await this.cache.answer(keyOf(query, request), () =>
        this.queries.pass(async () => asJson(await this.tables.profile(query))),
      ),
    );
  }

  @Route(
    tableRoute(
      '/counts',
      'any cross-tabulation',
      { 200: { description: 'The counts', json: countsSchema, media: ['text/csv'] } },
      countsQuerySchema,
    ),
  )
  async counts(@Req() request: TableRequest, @Res() reply: FastifyReply): Promise<void> {
    const [{ by, limit, format }, filters] = splitQuery(countsQuerySchema, request.query);
    const query = await this.queryOf(request, reply, filters, countsQuerySchema);
    query.columns = readBy(query.table, by);
    const count = async () =>
      representTabular(await this.tables.counts(query, limit), `${query.table.name}-counts`, format);
    respond(reply, await this.cache.answer(keyOf(query, request), () => this.queries.pass(count)));
  }

  @Route(
    tableRoute(
      '/rows',
      'its cleaned rows',
      { 200: { description: 'The rows', media: ['text/csv', EXPORT_TYPES.parquet] } },
      exportQuerySchema,
    ),
  )
  async rows(@Req() request: TableRequest, @Res() reply: FastifyReply): Promise<void> {
    const [{ format = 'csv' }, filters] = splitQuery(exportQuerySchema, request.query);
    const query = await this.queryOf(request, reply, filters, exportQuerySchema);
    const body = format === 'csv' ? this.csvOf(query) : parquetOf(query.table, this.tables.stream(query, filterRows));
    const name = downloadName(`${query.table.name}.${format}`, query.publication.manifest.demo);
    await this.downloads.stream(reply, name, EXPORT_TYPES[format], body);
  }

  private async *csvOf(query: TableQuery): AsyncGenerator<string | Uint8Array> {
    yield csvLine(query.columns);
    for await (const rows of this.tables.stream(query, formatRows)) if (rows.length > 0) yield rows;
  }

  private async queryOf(
    request: TableRequest,
    reply: FastifyReply,
    filters: Query,
    options: z.ZodObject,
  ): Promise<TableQuery> {
    const { dataset } = await this.catalogue.find(request.params.table);
    const publication = await this.publications.current(dataset);
    const { table } = findTable([publication.dataset], request.params.table);
    const declared = filtersOf(table);
    const conditions = conditionsOf(
      declared,
      readParameters(declared, filters, publication, Object.keys(options.shape)),
    );
    return { publication, table, conditions, columns: Object.keys(table.columns), signal: hangUpOf(reply) };
  }
}

const keyOf = ({ publication }: TableQuery, { url }: TableRequest) => `${publication.manifest.id} ${url}`;
