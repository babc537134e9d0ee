import type { AnalysisInfo, DatasetInfo } from '@vitalstream/contract';
import { Icon } from '../../components/icon';
import { Badge, PageHeading, Prose } from '../../components/page';
import { Downloads } from '../../components/provenance';
import { href } from '../../state/address';
import { hasData } from '../../state/catalogue';
import { DropZone } from '../files/drop-zone';

export const AnalysisLink = ({ dataset, analysis }: { dataset: DatasetInfo; analysis: AnalysisInfo }) => (
  <a class="analysis-link" href={href(['results', dataset.id, analysis.id])}>
    <Icon name={analysis.charts[0]?.kind ?? 'table'} />
    {analysis.title}
  </a>
);

export function DatasetPage({ dataset }: { dataset: DatasetInfo }) {
  return (
    <>
      <PageHeading title={dataset.title}>{dataset.description}</PageHeading>
      {!hasData(dataset) && <DropZone />}
      <ul class="card-grid tiles" aria-label="Analyses">
        {dataset.analyses.map((analysis) => (
          <li class="card" key={analysis.id}>
            <AnalysisLink dataset={dataset} analysis={analysis} />
            <p class="muted">
              <Prose text={analysis.description} />
            </p>
            {analysis.missing.length > 0 && <Badge tone="plain">Waiting for data</Badge>}
          </li>
        ))}
      </ul>
      <div class="card-grid">
        <section class="card">
          <h2>Tables</h2>
          <ul class="link-list">
            {dataset.tables.map(({ name, title, loaded }) => (
              <li class="row spread" key={name}>
                <a href={href(['tables', name, 'query'])}>{title}</a>
                <Badge tone={loaded ? 'good' : 'plain'}>{loaded ? 'Loaded' : 'Not loaded'}</Badge>
              </li>
            ))}
          </ul>
        </section>
        <section class="card">
          <h2>Where to get the files</h2>
          <Downloads dataset={dataset} />
        </section>
      </div>
    </>
  );
}
