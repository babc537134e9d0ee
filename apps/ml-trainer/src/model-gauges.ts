import { Inject, Injectable } from '@nestjs/common';
import { Catalogue } from '@vitalstream/declarations';
import { isStale, manifestFor, ModelStore } from '@vitalstream/model-store';
import type { Card } from '@vitalstream/models';
import { Publications } from '@vitalstream/snapshots';
import { metrics, observe, type Sample } from '@vitalstream/telemetry';

const QUALITIES = ['accuracy', 'baseline_accuracy', 'macro_f1', 'log_loss', 'auc'] as const;

/** Read from the store at each scrape, so every replica reports the served versions, whichever trained them. */
@Injectable()
export class ModelGauges {
  constructor(
    @Inject(Catalogue) private readonly catalogue: Catalogue,
    @Inject(ModelStore) private readonly models: ModelStore,
    @Inject(Publications) private readonly publications: Publications,
  ) {
    for (const { name } of this.catalogue.models) {
      metrics.training.zero({ model: name });
      for (const outcome of ['trained', 'too_little_data', 'failed'])
        metrics.trainings.inc({ model: name, outcome }, 0);
    }
    const ofCards = (name: string, help: string, read: (card: Card) => number) =>
      observe(name, help, ['model'], async () =>
        (await this.cards()).map((card) => [{ model: card.name }, read(card)]),
      );
    ofCards('model_version', 'The version that is served.', (card) => card.version);
    ofCards('model_rows', 'Labelled rows behind the served version.', (card) => card.rows);
    ofCards('model_age_seconds', 'Time since the served version was trained.', (card) => {
      return (Date.now() - Date.parse(card.trainedAt)) / 1000;
    });
    observe('model_quality', 'The served version on its test rows.', ['model', 'metric'], () => this.qualities());
    observe('model_stale', "1 while the served version's data has changed since.", ['model'], () => this.staleness());
  }

  private async cards(): Promise<Card[]> {
    const states = await Promise.all(this.catalogue.models.map(({ name }) => this.models.state(name)));
    return Promise.all(states.flatMap(({ versions: [served] }) => (served ? [this.models.card(served.id)] : [])));
  }

  private async qualities(): Promise<Sample<'model' | 'metric'>[]> {
    return (await this.cards()).flatMap((card) =>
      QUALITIES.flatMap((metric): Sample<'model' | 'metric'>[] => {
        const value = card.metrics[metric];
        return value === undefined ? [] : [[{ model: card.name, metric }, value]];
      }),
    );
  }

  private async staleness(): Promise<Sample<'model'>[]> {
    const samples: Sample<'model'>[] = [];
    for (const model of this.catalogue.models) {
      const [served] = (await this.models.state(model.name)).versions;
      const manifest = await manifestFor(model, this.publications);
      if (served) samples.push([{ model: model.name }, Number(isStale(model, served, manifest))]);
    }
    return samples;
  }
}
