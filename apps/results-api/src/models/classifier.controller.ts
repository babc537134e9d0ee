import { setImmediate as nextTurn } from 'node:timers/promises';
import { Controller, Inject, Req, Res } from '@nestjs/common';
import { noQuerySchema } from '@vitalstream/contract';
import { Catalogue } from '@vitalstream/declarations';
import { asJson, check, respond } from '@vitalstream/http';
import { LoadStore, segmentsOf } from '@vitalstream/loads';
import { ServedModels } from '@vitalstream/model-store';
import {
  type Classifier,
  columnsOf,
  predictRequestSchema,
  type PredictResponse,
  predictResponseSchema,
  readRecords,
  toLibsvm,
} from '@vitalstream/models';
import type { Publication } from '@vitalstream/results';
import { Publications } from '@vitalstream/snapshots';
import { framesOf } from '@vitalstream/summaries';
import { downloadName } from '@vitalstream/values';
import type { FastifyReply } from 'fastify';
import { Downloads } from '../downloads';
import { ModelRoute } from './model-route';
import type { ModelRequest } from './models.controller';
import { trainingSetQuerySchema, weightsSchema } from './schemas';

/** Other requests get their turn after this many predictions. */
const RECORDS_PER_TURN = 100;

/** What a served version can do. All of it is about individuals or holds their names, so no route is open. */
@Controller()
export class ClassifierController {
  constructor(
    @Inject(Catalogue) private readonly catalogue: Catalogue,
    @Inject(Downloads) private readonly downloads: Downloads,
    @Inject(ServedModels) private readonly served: ServedModels,
    @Inject(Publications) private readonly publications: Publications,
    @Inject(LoadStore) private readonly loads: LoadStore,
  ) {}

  @ModelRoute({
    method: 'post',
    path: '/v1/models/{name}/predict',
    summary: 'A label and probabilities for each record',
    description: "Records use the table's column names, as the card's `inputs` lists them.",
    tag: 'Models',
    body: predictRequestSchema,
    responses: { 200: { description: 'The predictions, in the order of the records', json: predictResponseSchema } },
  })
  async predict(@Req() request: ModelRequest, @Res() reply: FastifyReply): Promise<void> {
    check(noQuerySchema, request.query);
    const { records } = check(predictRequestSchema, request.body);
    const { model, version, classifier, publication } = await this.open(request);
    const { rows, warnings } = readRecords(model, records);
    const answer: PredictResponse = { model: model.name, version, predictions: [], warnings };
    for (const row of rows) {
      if (answer.predictions.push(classifier.predict(row, publication)) % RECORDS_PER_TURN === 0) await nextTurn();
    }
    void reply.status(200).send(answer);
  }

  @ModelRoute({
    method: 'get',
    path: '/v1/models/{name}/weights',
    summary: "The served version's classes, terms and weights",
    tag: 'Models',
    responses: { 200: { description: 'The weights', json: weightsSchema } },
  })
  async weights(@Req() request: ModelRequest, @Res() reply: FastifyReply): Promise<void> {
    check(noQuerySchema, request.query);
    const { model, version, classifier } = await this.open(request);
    respond(reply, asJson({ model: model.name, version, ...classifier.fitted }));
  }

  @ModelRoute({
    method: 'get',
    path: '/v1/models/{name}/training-set',
    summary: 'The labelled rows that are loaded, as the served version encodes them',
    description: '`weights` says what the labels and indexes stand for.',
    tag: 'Models',
    query: trainingSetQuerySchema,
    responses: { 200: { description: 'The rows in LIBSVM format', media: ['text/plain'] } },
  })
  async trainingSet(@Req() request: ModelRequest, @Res() reply: FastifyReply): Promise<void> {
    check(trainingSetQuerySchema, request.query);
    const { model, version, classifier, publication } = await this.open(request);
    const name = downloadName(`${model.name}-v${version}.libsvm`, publication.manifest.demo);
    await this.downloads.stream(reply, name, 'text/plain; charset=utf-8', this.libsvmOf(classifier, publication));
  }

  private async *libsvmOf(classifier: Classifier, publication: Publication): AsyncGenerator<string> {
    const { model } = classifier;
    for (const segment of segmentsOf(this.loads, publication, model.table)) {
      for (const frame of framesOf(model.table, await segment.read(columnsOf(model)))) {
        for (const piece of toLibsvm(classifier, frame, publication)) {
          yield piece;
          await nextTurn();
        }
      }
    }
  }

  private async open({ params }: ModelRequest) {
    const model = this.catalogue.model(params.name);
    const publication = await this.publications.current(model.dataset);
    return { model, publication, ...(await this.served.classifier(model, publication.manifest)) };
  }
}
