import { Controller, Inject, Req, Res } from '@nestjs/common';
import type { Bus } from '@vitalstream/bus';
import { noQuerySchema } from '@vitalstream/contract';
import { Catalogue, type Model } from '@vitalstream/declarations';
import { asJson, check, hangUpOf, HttpProblem, isAuthorised, respond, Route } from '@vitalstream/http';
import { isUnderWay, manifestFor, ModelStore, ServedModels, whyUntrained } from '@vitalstream/model-store';
import { type ModelList, modelListSchema, type ServedCard, servedCardSchema } from '@vitalstream/models';
import { BUS, SETTINGS } from '@vitalstream/service';
import type { Settings } from '@vitalstream/settings';
import { Publications } from '@vitalstream/snapshots';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { ModelRoute } from './model-route';
import { cardQuerySchema, trainQuerySchema } from './schemas';

export type ModelRequest = FastifyRequest<{ Params: { name: string } }>;

const WITHHELD = 'The weightiest features are names, so they are shown only with the token.';

/** The models' cards, and requests to train. */
@Controller()
export class ModelsController {
  constructor(
    @Inject(Catalogue) private readonly catalogue: Catalogue,
    @Inject(ModelStore) private readonly models: ModelStore,
    @Inject(ServedModels) private readonly served: ServedModels,
    @Inject(Publications) private readonly publications: Publications,
    @Inject(BUS) private readonly bus: Bus,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  @Route({
    method: 'get',
    path: '/v1/models',
    summary: "Every model's card, or why it has none",
    tag: 'Models',
    open: true,
    responses: { 200: { description: 'The models', json: modelListSchema } },
  })
  async list(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    check(noQuerySchema, request.query);
    const list: ModelList = { models: [], untrained: [] };
    for (const model of this.catalogue.models) {
      const { name, title, description, dataset } = model;
      const [state, manifest] = await Promise.all([this.models.state(name), manifestFor(model, this.publications)]);
      if (state.versions.length > 0) {
        list.models.push(this.shownTo(request, model, await this.served.card(model, state, manifest)));
      } else {
        const reason = whyUntrained(model, state, manifest);
        list.untrained.push({ name, title, description, dataset: dataset.id, training: isUnderWay(state), reason });
      }
    }
    respond(reply, asJson(list));
  }

  @ModelRoute({
    method: 'get',
    path: '/v1/models/{name}',
    summary: "A model's card",
    tag: 'Models',
    open: true,
    query: cardQuerySchema,
    responses: { 200: { description: 'The card', json: servedCardSchema } },
  })
  async card(@Req() request: ModelRequest, @Res() reply: FastifyReply): Promise<void> {
    const model = this.catalogue.model(request.params.name);
    const { version } = check(cardQuerySchema, request.query);
    const [state, manifest] = await Promise.all([this.models.state(model.name), manifestFor(model, this.publications)]);
    respond(reply, asJson(this.shownTo(request, model, await this.served.card(model, state, manifest, version))));
  }

  @ModelRoute({
    method: 'post',
    path: '/v1/models/{name}/train',
    summary: 'Retrains a model now',
    description: 'With `wait`, too little data or a failed training is a 422. The last version then goes on serving.',
    tag: 'Models',
    query: trainQuerySchema,
    responses: {
      200: { description: 'The new card', json: servedCardSchema },
      202: { description: 'The training will follow' },
    },
  })
  async train(@Req() request: ModelRequest, @Res() reply: FastifyReply): Promise<void> {
    const model = this.catalogue.model(request.params.name);
    const { wait } = check(trainQuerySchema, request.query);
    const ticket = await this.models.request(model.name, this.bus);
    if (!wait) return void reply.status(202).header('location', `/v1/models/${model.name}`).send();
    const state = await this.models.answer(model.name, ticket, hangUpOf(reply));
    if (state.failure) throw new HttpProblem(422, state.failure.reason);
    void reply.status(200).send(await this.served.card(model, state, await manifestFor(model, this.publications)));
  }

  private shownTo(request: FastifyRequest, model: Model, card: ServedCard): ServedCard {
    if (!model.personal || isAuthorised(request, this.settings)) return card;
    return { ...card, features: [], notes: [...card.notes, WITHHELD] };
  }
}
