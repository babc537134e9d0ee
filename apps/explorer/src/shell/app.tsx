import type { DatasetList, FileRecord } from '@vitalstream/contract';
import { useEffect, useMemo, useRef } from 'preact/hooks';
import { apiPath } from '../api/paths';
import { useApi } from '../api/use-api';
import { Loading, PageHeading } from '../components/page';
import { Problem } from '../components/problem';
import { DropOverlay } from '../pages/files/drop-zone';
import { CatalogueContext, EMPTY_CATALOGUE } from '../state/catalogue';
import { route } from '../state/route';
import { useStore } from '../state/store';
import { Header } from './header';
import { Page } from './routes';
import { Sidebar } from './sidebar';

const FILES_POLL_MS = 700;
const DATASETS_POLL_MS = 3000;

function useServerState() {
  const files = useApi<{ files: FileRecord[] }>(apiPath(['files']), { every: FILES_POLL_MS });
  // A file that lands or leaves brings a publication, which is fetched at once.
  const revision = files.data?.files.map(({ status, checksum }) => `${status} ${checksum}`).join();
  const datasets = useApi<DatasetList>(apiPath(['datasets']), { revision, every: DATASETS_POLL_MS });
  const catalogue = useMemo(
    () => datasets.data && files.data && { ...datasets.data, ...files.data },
    [datasets.data, files.data],
  );
  return { catalogue, error: datasets.error ?? files.error };
}

export function App() {
  const { catalogue, error } = useServerState();
  const [section = 'results', id, part] = useStore(route).path;
  const main = useRef<HTMLElement>(null);
  // The table is chosen on its page, with a control that must keep the focus.
  const page = JSON.stringify(section === 'tables' ? [section] : [section, id, part]);
  const shown = useRef(page);

  useEffect(() => {
    if (shown.current === page) return;
    shown.current = page;
    scrollTo(0, 0);
    main.current?.focus({ preventScroll: true });
  }, [page]);

  return (
    <CatalogueContext.Provider value={catalogue ?? EMPTY_CATALOGUE}>
      <button class="skip" onClick={() => main.current?.focus()}>
        Skip to the content
      </button>
      <Header section={section} />
      {catalogue?.demo && (
        <aside class="demo-banner" aria-label="Demo">
          <strong>Demo.</strong> Every figure here comes from made-up samples. To load your own files, start without{' '}
          <code>--demo</code>.
        </aside>
      )}
      <div class="layout">
        {catalogue && section === 'results' && <Sidebar datasetId={id} analysisId={part} />}
        <main ref={main} tabIndex={-1}>
          {error?.needsToken && <PageHeading title="This server is private" />}
          <Problem error={error} />
          {catalogue ? <Page key={page} section={section} id={id} part={part} /> : !error && <Loading />}
        </main>
      </div>
      <DropOverlay />
    </CatalogueContext.Provider>
  );
}
