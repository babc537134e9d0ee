import { Controller, Inject, Req, Res } from '@nestjs/common';
import {
  type DatasetList,
  datasetListSchema,
  noQuerySchema,
  resultQuerySchema,
  resultSchema,
} from '@vitalstream/contract';
import { Catalogue, findAnalysis } from '@vitalstream/declarations';
import { asJson, check, isAuthorised, type Operation, respond, Route, tokenNeeded } from '@vitalstream/http';
import { ServedModels } from '@vitalstream/model-store';
import { describeDataset, isPersonal, type Query } from '@vitalstream/results';
import { SETTINGS } from '@vitalstream/service';
import type { Settings } from '@vitalstream/settings';
import { LiveViews, Publications } from '@vitalstream/snapshots';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { AnswerCache, representTabular } from '../answer-cache';
import { parameterShape, splitQuery } from '../parameter-schemas';

const responses = { 200: { description: 'The result', json: resultSchema, media: ['text/csv'] } };

function analysisOperations(catalogue: Catalogue): Operation[] {
  return catalogue.datasets.flatMap((dataset) =>
    dataset.analyses.map((analysis) => ({
      path: `/v1/results/${dataset.id}/${analysis.id}`,
      summary: analysis.title,
      description: analysis.description,
      tag: dataset.title,
      open: !isPersonal(dataset, analysis),
      query: resultQuerySchema.extend(parameterShape(analysis.parameters)),
      responses,
    })),
  );
}

type ResultRequest = FastifyRequest<{ Params: { dataset: string; analysis: string }; Querystring: Query }>;

@Controller()
export class ResultsController {
  constructor(
    @Inject(Catalogue) private readonly catalogue: Catalogue,
    @Inject(Publications) private readonly publications: Publications,
    @Inject(LiveViews) private readonly liveViews: LiveViews,
    @Inject(ServedModels) private readonly models: ServedModels,
    @Inject(AnswerCache) private readonly cache: AnswerCache,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  @Route({
    method: 'get',
    path: '/v1/datasets',
    summary: 'The data sets, their analyses and parameters, and the values now available',
    tag: 'Catalogue',
    open: true,
    responses: { 200: { description: 'The catalogue', json: datasetListSchema } },
  })
  async datasets(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    check(noQuerySchema, request.query);
    const authorised = isAuthorised(request, this.settings);
    const publications = await Promise.all(this.catalogue.datasets.map((dataset) => this.publications.listed(dataset)));
    const key = `datasets ${authorised} ${publications.map(({ manifest }) => manifest.id).join()}`;
    const describe = (): DatasetList => ({
      datasets: publications.map((publication) => describeDataset(publication, authorised)),
      demo: this.settings.demo,
      tokenRequired: this.settings.token !== undefined,
    });
    respond(reply, await this.cache.answer(key, () => asJson(describe())));
  }

  // Open here, because whether the token is needed depends on the analysis.
  @Route({
    method: 'get',
    path: '/v1/results/{dataset}/{analysis}',
    summary: 'A result',
    tag: 'Results',
    open: true,
    responses,
    operations: analysisOperations,
  })
  async result(@Req() request: ResultRequest, @Res() reply: FastifyReply): Promise<void> {
    const dataset = this.catalogue.dataset(request.params.dataset);
    const analysis = findAnalysis(dataset, request.params.analysis);
    if (isPersonal(dataset, analysis) && !isAuthorised(request, this.settings)) throw tokenNeeded();
    // An address that is in the cache has been checked already.
    const readQuery = () => splitQuery(resultQuerySchema, request.query);
    const live = 'live' in request.query && readQuery()[0].live;
    const publication = await (live ? this.liveViews : this.publications).current(dataset);
    const { key, evaluate } = await this.models.evaluator(analysis, publication);
    const answer = await this.cache.answer(`${publication.manifest.id} ${key} ${request.url}`, () => {
      const [{ limit, format }, query] = readQuery();
      return representTabular(evaluate({ query, limit }), analysis.id, format);
    });
    respond(reply, answer);
  }
}
