import type { Model } from '@vitalstream/declarations';
import { Invalid } from '@vitalstream/errors';
import type { ServedCard } from '@vitalstream/models';
import type { Settings } from '@vitalstream/settings';
import { BUILT_IN } from '../catalogue';
import { printable, printJson, printTable, shown } from '../print';
import type { Format, Place } from '../program';
import { Remote } from '../remote';

async function trainInFolder(model: Model, settings: Settings): Promise<ServedCard> {
  const [{ Host }, { startThreads }, { manifestFor, ModelStore, ServedModels }, { Publications }] = await Promise.all([
    import('../host'),
    import('../threads'),
    import('@vitalstream/model-store'),
    import('@vitalstream/snapshots'),
  ]);
  // Only the model that was asked for is trained.
  const once: Settings = {
    ...settings,
    trainSeconds: 0,
    logLevel: process.env.VITALSTREAM_LOG_LEVEL ? settings.logLevel : 'warn',
  };
  const host = await Host.open(once, ['ml-trainer'], startThreads(settings, { lazy: true }));
  const { store, bus } = host.resources;
  try {
    await host.start();
    const models = new ModelStore(store);
    const state = await models.answer(model.name, await models.request(model.name, bus));
    if (state.failure) throw new Invalid(state.failure.reason);
    return await new ServedModels(models).card(model, state, await manifestFor(model, new Publications(store)));
  } finally {
    await host.stop();
  }
}

function printCard({ name, version, rows, split, metrics, candidates, classes, notes, unfitFor, sources }: ServedCard) {
  console.log(
    `${name}, version ${version}: ${shown(rows)} rows, of which ${shown(split.test)} were held out for these tests.`,
  );
  printTable(
    ['candidate', 'accuracy', 'macro F1', 'log loss', 'AUC'],
    [
      ...candidates.map(({ id, chosen, metrics: { accuracy, macro_f1, log_loss, auc } }) => [
        chosen ? `${id} (served)` : id,
        ...[accuracy, macro_f1, log_loss, auc].map((figure) => shown(figure)),
      ]),
      ['baseline', shown(metrics.baseline_accuracy), '', shown(metrics.baseline_log_loss), ''],
    ],
    (column) => column > 0,
  );
  const recalls = metrics.by_class.map(
    ({ recall }, at) => `${classes[at].label ?? classes[at].value} ${shown(recall ?? 'untested')}`,
  );
  console.log(`Recall: ${recalls.join(', ')}`);
  for (const note of notes) console.log(`Note: ${printable(note)}`);
  console.log(`Unfit for: ${printable(unfitFor)}`);
  console.log(`Sources: ${printable(sources.join(', '))}`);
}

export async function train(name: string, settings: Settings, { url, format, ...flags }: Place & { format: Format }) {
  if (url && 'trainSeed' in flags) throw new Invalid('A server trains with its own seed: give --train-seed to serve.');
  const model = BUILT_IN.model(name);
  const card = url
    ? await new Remote(url, settings.token).call<ServedCard>(['models', name, 'train'], {
        method: 'POST',
        query: [['wait', 'true']],
      })
    : await trainInFolder(model, settings);
  if (format === 'json') printJson(card);
  else printCard(card);
}
