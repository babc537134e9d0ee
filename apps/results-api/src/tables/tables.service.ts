import { Inject, Injectable } from '@nestjs/common';
import { noQuerySchema } from '@vitalstream/contract';
import { asJson, check, hangUpOf, type Representation, respond } from '@vitalstream/http';
import type { Parameters } from '@vitalstream/query';
import { Exports, type Prepared, type QuestionKind, Questions } from '@vitalstream/questions';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { AnswerCache } from '../answer-cache';
import { Downloads } from '../downloads';
import { FILE_TYPES, representTabular } from '../representations';
import { ScanGate } from '../scan-gate';

export type TableRequest = FastifyRequest<{ Params: { table: string }; Querystring: Parameters }>;

/** Answers requests about a table: each answer once, a few at a time, and only while somebody waits for it. */
@Injectable()
export class TablesService {
  constructor(
    @Inject(Questions) private readonly questions: Questions,
    @Inject(Exports) private readonly exports: Exports,
    @Inject(AnswerCache) private readonly cache: AnswerCache,
    @Inject(ScanGate) private readonly gate: ScanGate,
    @Inject(Downloads) private readonly downloads: Downloads,
  ) {}

  async profile({ params, query }: TableRequest, reply: FastifyReply): Promise<void> {
    check(noQuerySchema, query);
    await this.send(reply, await this.questions.profile(params.table), asJson);
  }

  async answer(kind: QuestionKind, { params, query }: TableRequest, reply: FastifyReply): Promise<void> {
    const question = await this.questions.prepare(kind, params.table, query);
    await this.send(reply, question, (answer) =>
      representTabular(answer, `${answer.table}-${kind.name}`, question.format),
    );
  }

  async rows({ params, query }: TableRequest, reply: FastifyReply): Promise<void> {
    const { filename, type, body } = await this.exports.rows(params.table, query, hangUpOf(reply));
    await this.downloads.stream(reply, filename, FILE_TYPES[type], body);
  }

  private async send<Answer>(
    reply: FastifyReply,
    { key, answer }: Prepared<Answer>,
    represent: (answer: Answer) => Representation | Promise<Representation>,
  ): Promise<void> {
    const make = (hangUp: AbortSignal) => this.gate.pass(hangUp, async (signal) => represent(await answer(signal)));
    respond(reply, await this.cache.answer(`${key} ${reply.request.url}`, make, () => hangUpOf(reply)));
  }
}
