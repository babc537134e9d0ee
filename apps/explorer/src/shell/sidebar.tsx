import { useEffect, useState } from 'preact/hooks';
import { useCauses } from '../api/use-causes';
import { href } from '../state/address';
import { hasData, useCatalogue } from '../state/catalogue';
import { findAnalyses, findQuestions } from './search';

/** Every analysis, by data set, and the questions that a search may mean. On a phone it folds into one button. */
export function Sidebar({ datasetId, analysisId }: { datasetId?: string; analysisId?: string }) {
  const [search, setSearch] = useState('');
  const [unfolded, setUnfolded] = useState(false);
  useEffect(() => setUnfolded(false), [datasetId, analysisId]);
  const { datasets } = useCatalogue();
  const { causes } = useCauses(search, true);
  const groups = datasets
    .map((dataset) => ({ dataset, analyses: findAnalyses(dataset, search) }))
    .filter(({ analyses }) => analyses.length > 0);
  const tables = datasets.flatMap(({ tables }) => tables).filter(({ loaded }) => loaded);
  const own = search.trim() ? [] : tables.filter((table) => table.own);
  const questions = (search.trim() ? tables : [])
    .map((table) => ({ table, links: findQuestions(table, search, causes) }))
    .filter(({ links }) => links.length > 0);

  return (
    <nav class={unfolded ? 'sidebar unfolded' : 'sidebar'} aria-label="Analyses">
      <button class="fold" aria-expanded={unfolded} onClick={() => setUnfolded(!unfolded)}>
        All analyses
      </button>
      <div>
        <input
          type="search"
          aria-label="Search"
          placeholder="Search, such as overdose"
          value={search}
          onInput={(event) => setSearch(event.currentTarget.value)}
        />
        {groups.length + questions.length === 0 && (
          <p class="muted">
            Nothing matches. <a href="#/tables">Ask your own question</a>.
          </p>
        )}
        {groups.map(({ dataset, analyses }) => (
          <details key={dataset.id} open={search !== '' || dataset.id === datasetId}>
            <summary>{dataset.title}</summary>
            {analyses.map(({ id, title, missing }) => (
              <a
                key={id}
                href={href(['results', dataset.id, id])}
                class={missing.length ? 'muted' : undefined}
                aria-current={dataset.id === datasetId && id === analysisId ? 'page' : undefined}
              >
                {title}
                {missing.length > 0 && hasData(dataset) && <small> no data</small>}
              </a>
            ))}
          </details>
        ))}
        {questions.map(({ table, links }) => (
          <details key={table.name} open>
            <summary>Ask: {table.title}</summary>
            {links.map((link) => (
              <a key={link.href} href={link.href}>
                {link.title}
              </a>
            ))}
          </details>
        ))}
        {own.length > 0 && (
          <details open>
            <summary>Your own tables</summary>
            {own.map(({ name, title }) => (
              <a key={name} href={href(['tables', name, 'query'])}>
                {title}
              </a>
            ))}
          </details>
        )}
      </div>
    </nav>
  );
}
