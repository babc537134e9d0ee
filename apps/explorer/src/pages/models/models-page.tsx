import type { ModelList, ServedCard } from '@vitalstream/models';
import { request } from '../../api/client';
import { apiPath } from '../../api/paths';
import { useAction } from '../../api/use-action';
import { refreshAll, useApi } from '../../api/use-api';
import { Badge, Loading, NotFound, PageHeading, Prose, type Stat, Stats, type Tone } from '../../components/page';
import { Problem } from '../../components/problem';
import { Notes, Sources } from '../../components/provenance';
import { href } from '../../state/address';
import { countOf, formatNumber, formatPercent } from '../../text/format';
import { Calibration, Candidates, ConfusionMatrix, Features } from './card-sections';

const POLL_MS = 2000;
const STANDINGS: Record<ServedCard['status'], [Tone, string]> = {
  current: ['good', 'Up to date'],
  stale: ['warning', 'Its data has changed'],
  training: ['busy', 'Training'],
  failed: ['bad', 'Last training failed'],
};

const Standing = ({ status }: Pick<ServedCard, 'status'>) => (
  <Badge tone={STANDINGS[status][0]}>{STANDINGS[status][1]}</Badge>
);

function headlines({ metrics }: ServedCard): Stat[] {
  return [
    {
      title: 'Accuracy',
      value: formatPercent(metrics.accuracy),
      hint: `baseline ${formatPercent(metrics.baseline_accuracy)}`,
    },
    {
      title: 'Log loss',
      value: formatNumber(metrics.log_loss, 3),
      hint: `baseline ${formatNumber(metrics.baseline_log_loss, 3)}`,
    },
    { title: 'Macro F1', value: formatNumber(metrics.macro_f1, 3) },
    ...(metrics.auc === undefined ? [] : [{ title: 'AUC', value: formatNumber(metrics.auc, 3) }]),
  ];
}

function TrainButton({ name, label }: { name: string; label: string }) {
  const { run, busy, error } = useAction();
  const train = () =>
    request(apiPath(['models', name, 'train'], { wait: 'true' }), { method: 'POST' }).finally(refreshAll);
  return (
    <>
      <button disabled={busy} onClick={() => run(train)}>
        {busy ? 'Training…' : label}
      </button>
      <Problem error={error} />
    </>
  );
}

function ModelCard({ card }: { card: ServedCard }) {
  return (
    <>
      <PageHeading title={card.title} parent={{ title: 'Models', href: '#/models' }}>
        <Prose text={card.description} />
      </PageHeading>
      <p class="notice warning">
        <strong>Unfit for:</strong> {card.unfitFor}
      </p>
      <section class="card">
        <div class="row spread">
          <div class="row">
            <h2>Version {card.version}</h2>
            <Standing status={card.status} />
          </div>
          <TrainButton name={card.name} label="Retrain now" />
        </div>
        {card.error && <p class="notice bad">{card.error}</p>}
        <Stats stats={headlines(card)} />
        <p class="muted">
          Measured on {countOf(card.split.test, 'held-out row')}, then refitted on all {formatNumber(card.rows)}. The
          baseline knows only how common each class is.
        </p>
        <Notes notes={card.notes} />
        <Sources sources={card.sources} updatedAt={card.trainedAt} />
      </section>
      <ConfusionMatrix card={card} />
      <Candidates card={card} />
      <div class="card-grid">
        <Calibration card={card} />
        <Features card={card} />
      </div>
    </>
  );
}

function Overview({ models, untrained }: ModelList) {
  return (
    <>
      <PageHeading title="Models">
        Classifiers that retrain by themselves when their data changes. Each card says how well one does, and what it is
        unfit for.
      </PageHeading>
      <div class="card-grid">
        {models.map((card) => (
          <section class="card" key={card.name}>
            <div class="row spread">
              <h2>
                <a href={href(['models', card.name])}>{card.title}</a>
              </h2>
              <Standing status={card.status} />
            </div>
            <p class="muted">
              <Prose text={card.description} />
            </p>
            <Stats stats={headlines(card).slice(0, 2)} />
            <a href={href(['models', card.name])}>Read its card</a>
          </section>
        ))}
        {untrained.map(({ name, title, description, dataset, training, reason }) => (
          <section class="card" key={name}>
            <div class="row spread">
              <h2>{title}</h2>
              {training ? <Standing status="training" /> : <Badge tone="plain">Not trained</Badge>}
            </div>
            <p class="muted">
              <Prose text={description} />
            </p>
            <p>{reason}</p>
            <div class="row spread">
              <a href={href(['results', dataset])}>See its data set</a>
              <TrainButton name={name} label="Train now" />
            </div>
          </section>
        ))}
      </div>
    </>
  );
}

export function ModelsPage({ name }: { name?: string }) {
  const { data, error } = useApi<ModelList>(apiPath(['models']), { every: POLL_MS });
  if (!data) return error ? <Problem error={error} /> : <Loading />;
  const card = data.models.find((model) => model.name === name);
  if (card) return <ModelCard card={card} />;
  return name === undefined || data.untrained.some((model) => model.name === name) ? (
    <Overview {...data} />
  ) : (
    <NotFound what="model" />
  );
}
