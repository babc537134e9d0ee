import { Inject, Injectable } from '@nestjs/common';
import { resultQuerySchema } from '@vitalstream/contract';
import type { Analysis, Dataset } from '@vitalstream/declarations';
import type { Representation } from '@vitalstream/http';
import { ServedModels } from '@vitalstream/model-store';
import { type Parameters, splitOptions } from '@vitalstream/query';
import { Questions } from '@vitalstream/questions';
import { LiveViews, Publications } from '@vitalstream/snapshots';
import { AnswerCache } from '../answer-cache';
import { representTabular } from '../representations';
import { ScanGate } from '../scan-gate';

/** Answers the analyses: from their summaries or, for a filter that those lack, from the stored rows. */
@Injectable()
export class ResultsService {
  constructor(
    @Inject(Publications) private readonly publications: Publications,
    @Inject(LiveViews) private readonly liveViews: LiveViews,
    @Inject(ServedModels) private readonly models: ServedModels,
    @Inject(Questions) private readonly questions: Questions,
    @Inject(AnswerCache) private readonly cache: AnswerCache,
    @Inject(ScanGate) private readonly gate: ScanGate,
  ) {}

  async result(
    dataset: Dataset,
    analysis: Analysis,
    request: { url: string; query: Parameters },
    minCell: number | undefined,
    hangUp: () => AbortSignal,
  ): Promise<Representation> {
    // An address that is in the cache has been checked already.
    const readQuery = () => splitOptions(resultQuerySchema, request.query);
    const live = 'live' in request.query && readQuery()[0].live;
    const publication = await (live ? this.liveViews : this.publications).current(dataset);
    const { key, evaluate } = await this.models.evaluator(analysis, publication);
    const make = async (signal: AbortSignal) => {
      const [{ limit, format }, query] = readQuery();
      const scan = this.questions.scansFor(analysis, publication, query);
      const scanned = scan && (await this.gate.pass(signal, scan));
      return representTabular(evaluate({ query, limit, scanned, minCell }), analysis.id, format);
    };
    return this.cache.answer(`${publication.manifest.id} ${key} ${minCell} ${request.url}`, make, hangUp);
  }
}
