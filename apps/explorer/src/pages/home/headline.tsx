import type { AnalysisInfo, Counts, DatasetInfo, Result, TableInfo, Tabular } from '@vitalstream/contract';
import { useMemo } from 'preact/hooks';
import { apiPath } from '../../api/paths';
import { useApi } from '../../api/use-api';
import { distinct, type View } from '../../charts/chart';
import { narrowBars, narrowSeries } from '../../charts/narrow';
import { Titles } from '../../components/answer-card';
import { ChartFigure } from '../../components/chart-figure';
import { Loading } from '../../components/page';
import { Cautions, creditOf } from '../../components/provenance';
import { href, VIEW } from '../../state/address';
import { readyAnalyses, useCatalogue, useLocked } from '../../state/catalogue';
import { useLabels } from '../../state/labels';
import type { Headings } from '../../text/title';
import { selectionOf } from '../analysis/selection';
import { analysisHeadings, viewsOf as analysisViews } from '../analysis/views';
import { questionHeadings } from '../tables/headings';
import { pathOf, questionOf } from '../tables/question';
import { MAX_ROWS } from '../tables/table-page';
import { viewsOf as questionViews } from '../tables/views';

/** How many of a data set's other analyses are tried for figures. */
const MAX_TRIED = 5;

type Candidate = { dataset: DatasetInfo } & ({ analysis: AnalysisInfo } | { table: TableInfo });

interface CardProps {
  answer: Tabular;
  view: View;
  headings: Headings;
  link: string;
}

/** A line needs two steps. */
function hasFigures({ chart, data }: View): boolean {
  const steps = distinct(data.rows.filter((row) => row[chart.y[0]]).map((row) => chart.x && row[chart.x]));
  return steps.length >= (chart.kind === 'line' ? 2 : 1);
}

function Card({ answer, view: { chart, data: all }, headings, link }: CardProps) {
  const data = useMemo(() => narrowSeries(chart, narrowBars(chart, all).data).data, [answer]);
  return (
    <section class="card" aria-label="Headline">
      <Titles {...headings} />
      <Cautions cautions={answer.cautions} />
      <ChartFigure label={headings.title} chart={chart} data={data} />
      <div class="card-foot">
        <p class="sources">
          <b>Source:</b> {creditOf(answer)}
        </p>
        <a href={link}>Open this chart</a>
      </div>
    </section>
  );
}

function AnalysisHeadline({
  dataset,
  analysis,
  others,
}: {
  dataset: DatasetInfo;
  analysis: AnalysisInfo;
  others: Candidate[];
}) {
  const selection = selectionOf(analysis, new URLSearchParams());
  const path = ['results', dataset.id, analysis.id];
  const { data, error } = useApi<Result>(apiPath(path, selection), { revision: dataset.version });
  const labelOf = useLabels(analysis.id);
  if (!data && !error) return <Loading />;
  const measure = data?.rows.some((row) => row['adjusted_rate']) ? 'adjusted_rate' : undefined;
  const [view] = data ? analysisViews(analysis, data, () => measure) : [];
  if (!data || !view || !hasFigures(view)) return <FirstOf candidates={others} />;
  const headings = analysisHeadings({ dataset, analysis, selection }, data, view, labelOf);
  const link = href(path, new URLSearchParams(measure && { [`${VIEW}measure`]: measure }));
  return <Card answer={data} view={view} headings={headings} link={link} />;
}

function TableHeadline({ dataset, table, others }: { dataset: DatasetInfo; table: TableInfo; others: Candidate[] }) {
  const question = questionOf(table, 'query', new URLSearchParams());
  const { data, error } = useApi<Counts>(pathOf(question, { limit: MAX_ROWS }), { revision: dataset.version });
  const labelOf = useLabels(table.name);
  if (!data && !error) return <Loading />;
  const [view] = data ? questionViews(question, data) : [];
  if (!data || !view || !hasFigures(view)) return <FirstOf candidates={others} />;
  const headings = questionHeadings(dataset, question, data, view, labelOf);
  return <Card answer={data} view={view} headings={headings} link={href(['tables', table.name, 'query'])} />;
}

function FirstOf({ candidates: [first, ...others] }: { candidates: Candidate[] }) {
  if (!first) return null;
  return 'analysis' in first ? (
    <AnalysisHeadline key={`${first.dataset.id} ${first.analysis.id}`} {...first} others={others} />
  ) : (
    <TableHeadline key={first.table.name} {...first} others={others} />
  );
}

/** The first chart that has figures: of the analyses that stand for their data sets, or else of any table of deaths. */
export function Headline() {
  const { datasets } = useCatalogue();
  const locked = useLocked();
  const analyses = datasets.flatMap((dataset) => {
    const ready = readyAnalyses(dataset).filter(({ charts, personal }) => charts.length > 0 && !(personal && locked));
    const best = dataset.headline?.flatMap((id) => ready.find((analysis) => analysis.id === id) ?? []) ?? [];
    return [...new Set([...best, ...ready.slice(0, MAX_TRIED)])].map((analysis) => ({ dataset, analysis }));
  });
  const tables = datasets.flatMap((dataset) =>
    dataset.tables
      .filter(({ loaded, roles, own }) => loaded && (own || roles.counts === 'deaths') && !locked)
      .map((table) => ({ dataset, table })),
  );
  const isOfPeople = ({ table }: { table: TableInfo }) => Number(table.roles.counts === 'people');
  return <FirstOf candidates={[...analyses, ...tables.sort((a, b) => isOfPeople(a) - isOfPeople(b))]} />;
}
