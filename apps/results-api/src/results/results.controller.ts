import { Controller, Inject, Req, Res } from '@nestjs/common';
import {
  causeListSchema,
  causesQuerySchema,
  datasetListSchema,
  noQuerySchema,
  resultQuerySchema,
  resultSchema,
} from '@vitalstream/contract';
import { Catalogue, findAnalysis } from '@vitalstream/declarations';
import {
  asJson,
  check,
  hangUpOf,
  isAuthorised,
  minCellFor,
  type Operation,
  respond,
  Route,
  tokenNeeded,
} from '@vitalstream/http';
import type { Parameters } from '@vitalstream/query';
import { needsToken } from '@vitalstream/results';
import { SETTINGS } from '@vitalstream/service';
import type { Settings } from '@vitalstream/settings';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { parameterShape } from '../parameter-schemas';
import { FILE_MEDIA } from '../representations';
import { CatalogueService } from './catalogue.service';
import { ResultsService } from './results.service';

const responses = { 200: { description: 'The result', json: resultSchema, media: FILE_MEDIA } };

function analysisOperations(catalogue: Catalogue): Operation[] {
  return catalogue.datasets.flatMap((dataset) =>
    dataset.analyses.map((analysis) => ({
      path: `/v1/results/${dataset.id}/${analysis.id}`,
      summary: analysis.title,
      description: analysis.description,
      tag: dataset.title,
      open: !needsToken(dataset, analysis),
      query: resultQuerySchema.extend(parameterShape(analysis.parameters)),
      responses,
    })),
  );
}

type ResultRequest = FastifyRequest<{ Params: { dataset: string; analysis: string }; Querystring: Parameters }>;

@Controller()
export class ResultsController {
  constructor(
    @Inject(Catalogue) private readonly catalogue: Catalogue,
    @Inject(CatalogueService) private readonly described: CatalogueService,
    @Inject(ResultsService) private readonly results: ResultsService,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  @Route({
    method: 'get',
    path: '/v1/datasets',
    summary: 'The data sets, their analyses and parameters, and the values now available',
    tag: 'Catalogue',
    open: 'with-min-cell',
    responses: { 200: { description: 'The catalogue', json: datasetListSchema } },
  })
  async datasets(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    check(noQuerySchema, request.query);
    respond(reply, await this.described.datasets(isAuthorised(request, this.settings)));
  }

  @Route({
    method: 'get',
    path: '/v1/causes',
    summary: 'Search the named sets of causes, the 113 groups and the titles of ICD-10 codes',
    tag: 'Catalogue',
    open: 'with-min-cell',
    query: causesQuerySchema,
    responses: { 200: { description: 'The causes, each with the filter that selects it', json: causeListSchema } },
  })
  async causes(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    respond(reply, asJson(await this.described.causes(check(causesQuerySchema, request.query))));
  }

  // Open here, because whether the token is needed depends on the analysis.
  @Route({
    method: 'get',
    path: '/v1/results/{dataset}/{analysis}',
    summary: 'A result',
    tag: 'Results',
    open: 'with-min-cell',
    responses,
    operations: analysisOperations,
  })
  async result(@Req() request: ResultRequest, @Res() reply: FastifyReply): Promise<void> {
    const dataset = this.catalogue.dataset(request.params.dataset);
    const analysis = findAnalysis(dataset, request.params.analysis);
    if (needsToken(dataset, analysis, this.settings.minCell) && !isAuthorised(request, this.settings))
      throw tokenNeeded();
    const minCell = minCellFor(request, this.settings);
    respond(reply, await this.results.result(dataset, analysis, request, minCell, () => hangUpOf(reply)));
  }
}
