import { Inject, Injectable } from '@nestjs/common';
import { searchCauses } from '@vitalstream/causes';
import type { CauseList, DatasetList } from '@vitalstream/contract';
import { Catalogue } from '@vitalstream/declarations';
import { asJson, type Representation } from '@vitalstream/http';
import { describeDataset } from '@vitalstream/results';
import { SETTINGS } from '@vitalstream/service';
import type { Settings } from '@vitalstream/settings';
import { Publications } from '@vitalstream/snapshots';
import { AnswerCache } from '../answer-cache';

const CAUSES_GIVEN = 200;

/** Says what can be asked. */
@Injectable()
export class CatalogueService {
  constructor(
    @Inject(Catalogue) private readonly catalogue: Catalogue,
    @Inject(Publications) private readonly publications: Publications,
    @Inject(AnswerCache) private readonly cache: AnswerCache,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async datasets(authorised: boolean): Promise<Representation> {
    // Users' tables need the token, and so do their names.
    const datasets = authorised ? await this.catalogue.all() : this.catalogue.datasets;
    const publications = await Promise.all(datasets.map((dataset) => this.publications.listed(dataset)));
    const states = publications.map(({ dataset, manifest }) => `${manifest.id}/${dataset.spec?.hash}`);
    const describe = (): DatasetList => ({
      datasets: publications.map((publication) => describeDataset(publication, authorised, this.settings.minCell)),
      demo: this.settings.demo,
      minCell: authorised ? undefined : this.settings.minCell,
      tokenRequired: this.settings.token !== undefined,
    });
    return this.cache.answer(`datasets ${authorised} ${states.join()}`, () => asJson(describe()));
  }

  /** The lists of titles that users load are in the data set of `deaths`. */
  async causes({ q = '', limit = CAUSES_GIVEN }): Promise<CauseList> {
    const causes = searchCauses(q, await this.publications.listed(this.catalogue.table('deaths').dataset));
    return { causes: causes.slice(0, limit), total: causes.length };
  }
}
