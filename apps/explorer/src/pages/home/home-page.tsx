import type { DatasetInfo } from '@vitalstream/contract';
import { Icon } from '../../components/icon';
import { Badge, PageHeading } from '../../components/page';
import { Downloads } from '../../components/provenance';
import { href } from '../../state/address';
import { hasData, readyAnalyses, useCatalogue } from '../../state/catalogue';

import { DropZone } from '../files/drop-zone';
import { AnalysisLink } from './dataset-page';
import { Headline } from './headline';

const FEATURED = 4;

function DatasetCard({ dataset }: { dataset: DatasetInfo }) {
  const ready = readyAnalyses(dataset);
  const { tables } = dataset;
  const page = href(dataset.analyses.length > 0 ? ['results', dataset.id] : ['tables', tables[0].name, 'query']);
  // A population's years are no years of deaths.
  const main = tables.filter(({ loaded, roles }) => loaded && (roles.counts !== 'people' || tables.length === 1));
  const years = main.flatMap((table) => table.years ?? []);
  const asked = main.filter(({ own, roles }) => own || roles.counts === 'deaths');
  return (
    <section class="card">
      <div class="row spread">
        <h2>
          <a href={page}>{dataset.title}</a>
        </h2>
        {hasData(dataset) ? (
          <Badge tone="good">
            {years.length > 0 ? [...new Set([Math.min(...years), Math.max(...years)])].join(' to ') : 'Loaded'}
          </Badge>
        ) : (
          <Badge tone="plain">No files yet</Badge>
        )}
      </div>
      <p class="muted">{dataset.description}</p>
      {ready.length + asked.length > 0 ? (
        <ul class="link-list">
          {ready.slice(0, FEATURED).map((analysis) => (
            <li key={analysis.id}>
              <AnalysisLink dataset={dataset} analysis={analysis} />
            </li>
          ))}
          {ready.length > FEATURED && (
            <li>
              <a href={page}>and {ready.length - FEATURED} more</a>
            </li>
          )}
          {asked.map(({ name, title }) => (
            <li key={name}>
              <a class="analysis-link" href={href(['tables', name, 'query'])}>
                <Icon name="search" />
                Ask: {title}
              </a>
            </li>
          ))}
        </ul>
      ) : (
        <>
          <h3>Where to get it</h3>
          <Downloads dataset={dataset} />
        </>
      )}
    </section>
  );
}

export function HomePage() {
  const { datasets } = useCatalogue();
  const empty = !datasets.some(hasData);
  return (
    <>
      {empty ? (
        <PageHeading title="Start with a file">
          Download one of the data sets below and drop it on this page. Every row is checked, and its charts appear as
          soon as it has loaded. To look round first, run <code>vitalstream serve --demo</code>.
        </PageHeading>
      ) : (
        <PageHeading title="Mortality and health statistics">
          Every figure comes from the files that are loaded, and follows them as they change.{' '}
          <a href="#/tables">Ask your own question</a>, or start from a data set below.
        </PageHeading>
      )}
      <Headline />
      <DropZone />
      <div class="card-grid">
        {[...datasets]
          .sort((a, b) => Number(hasData(b)) - Number(hasData(a)))
          .map((dataset) => (
            <DatasetCard key={dataset.id} dataset={dataset} />
          ))}
      </div>
    </>
  );
}
