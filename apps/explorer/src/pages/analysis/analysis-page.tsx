import type { AnalysisInfo, DatasetInfo, Result } from '@vitalstream/contract';
import { apiPath } from '../../api/paths';
import { useAnswer } from '../../api/use-answer';
import { ApiCall } from '../../components/api-call';
import { Loading, PageHeading, Prose } from '../../components/page';
import { Problem, TokenForm } from '../../components/problem';
import { href } from '../../state/address';
import { useCatalogue, useLocked } from '../../state/catalogue';
import { route } from '../../state/route';
import { useStore } from '../../state/store';
import { MissingTables } from '../files/missing-tables';
import { Filters } from './filters';
import { ResultView } from './result-view';
import { measureParameter, selectionOf } from './selection';
import type { Asked } from './views';

/** Live counts and retrained models change a result without a new publication. */
const POLL_MS = 1500;

interface AnalysisProps {
  dataset: DatasetInfo;
  analysis: AnalysisInfo;
}

const useStreaming = ({ tables }: DatasetInfo) =>
  useCatalogue().files.some(({ status, table }) => status === 'loading' && tables.some(({ name }) => name === table));

function Question({ dataset, analysis }: AnalysisProps) {
  const { query } = useStore(route);
  const streaming = useStreaming(dataset);
  const selection = selectionOf(analysis, query);
  const lacking = analysis.parameters.find(({ name, atLeast }) => atLeast > 0 && selection[name].length === 0);
  const sent = { ...selection, limit: query.getAll('limit'), live: query.getAll('live') };
  const segments = ['results', dataset.id, analysis.id];
  const path = apiPath(segments, sent);
  const { data, error, stale, asked } = useAnswer<Result, Asked>(
    { dataset, analysis, selection },
    lacking ? undefined : path,
    {
      revision: dataset.version,
      every: analysis.model || (streaming && query.has('live')) ? POLL_MS : undefined,
    },
  );
  const parameters = analysis.parameters.filter(
    (parameter) => parameter !== measureParameter(analysis, analysis.charts[0]),
  );

  return (
    <>
      <Filters analysis={analysis} parameters={parameters} selection={selection} streaming={streaming} />
      <section class="card result" aria-label="Result" aria-busy={stale}>
        <Problem error={error} />
        {lacking && <p class="placeholder">Choose a value for “{lacking.title}”.</p>}
        {data && (
          <ResultView
            asked={asked}
            result={data}
            stale={stale}
            csvPath={apiPath(segments, { ...sent, format: 'csv' })}
          />
        )}
        {!data && !error && !lacking && <Loading />}
      </section>
      <ApiCall path={path} />
    </>
  );
}

export function AnalysisPage({ dataset, analysis }: AnalysisProps) {
  const locked = useLocked() && analysis.personal;
  // While the first file streams in, the filters offer its running totals.
  const streaming = useStreaming(dataset);
  const waiting = analysis.missing.length > 0 && !streaming;
  return (
    <>
      <PageHeading title={analysis.title} parent={{ title: dataset.title, href: href(['results', dataset.id]) }}>
        <Prose text={analysis.description} />
      </PageHeading>
      {waiting ? (
        <MissingTables dataset={dataset} tables={analysis.missing} />
      ) : locked ? (
        <TokenForm refused={false} />
      ) : (
        <Question dataset={dataset} analysis={analysis} />
      )}
    </>
  );
}
