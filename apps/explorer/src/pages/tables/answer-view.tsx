import type { Counts, DatasetInfo } from '@vitalstream/contract';
import { useMemo } from 'preact/hooks';
import { AnswerCard, useView } from '../../components/answer-card';
import { DataTable } from '../../components/data-table';
import { Loading, Stats } from '../../components/page';
import { YearSlider } from '../../components/year-slider';
import { useLabels } from '../../state/labels';
import { changeQuery, route } from '../../state/route';
import { useStore } from '../../state/store';
import { formatNumber, labelOf } from '../../text/format';
import { addsUp, CrossTable, tableColumns } from './cross-table';
import { questionHeadings } from './headings';
import { pathOf, type Question, withLoneCountry } from './question';
import { usePlaces } from './use-places';
import { viewsOf } from './views';

const MAX_STATS = 8;

interface AnswerProps {
  question: Question;
  answer: Counts;
}

function LifeExpectancies({ question: { by }, answer: { rows, columns } }: AnswerProps) {
  const keys = columns.filter(({ name }) => by.includes(name));
  const atBirth = rows.filter((row) => row['age'] === 0 && row['ex'] !== null);
  const years = (value: unknown) => formatNumber(Number(value), 1);
  const stats = atBirth.map((row) => ({
    title: ['Life expectancy at birth', ...keys.map((key) => labelOf(row, key))].join(', '),
    value: `${years(row['ex'])} years`,
    hint: row['ex_lower'] === null ? undefined : `95% interval: ${years(row['ex_lower'])} to ${years(row['ex_upper'])}`,
  }));
  return stats.length > 0 && stats.length <= MAX_STATS && <Stats stats={stats} />;
}

/** For a map that is not by year already, the slider sets the filter on the year. */
function MapYear({ table }: Pick<Question, 'table'>) {
  const given = useStore(route).query.getAll('year');
  const year = given.length === 1 ? Number(given[0]) : undefined;
  return (
    <YearSlider years={table.years ?? []} year={year} offersAll onChange={(next) => changeQuery({ year: next })} />
  );
}

export function AnswerView({
  dataset,
  question,
  answer,
  years,
  stale,
}: AnswerProps & { dataset: DatasetInfo; years?: number[]; stale: boolean }) {
  const { table, kind, by } = question;
  const shown = withLoneCountry({ ...question, table: { ...table, years } }, answer);
  const labelled = useLabels(table.name);
  const { places, pending } = usePlaces(answer, by);
  const views = useMemo(() => viewsOf(shown, answer, places), [answer, places]);
  const columns = useMemo(() => tableColumns(answer, by), [answer]);
  const view = useView(views, kind === 'counts');
  if (pending) return <Loading />;

  const label = `${answer.title}, as a table`;
  const rows = <DataTable label={label} columns={columns} rows={answer.rows} />;
  return (
    <AnswerCard
      answer={answer}
      views={views}
      view={view}
      headingsOf={(drawn) => questionHeadings(dataset, shown, answer, drawn, labelled)}
      table={
        kind === 'counts' && addsUp(question, answer) ? <CrossTable counts={answer} by={by} label={label} /> : rows
      }
      whyEmpty={answer.cautions.length > 0 ? 'There are no figures to show.' : 'No rows match these filters.'}
      name={`${table.name}-${kind}`}
      csvPath={pathOf(question, { format: 'csv' })}
      stale={stale}
    >
      {view?.chart.kind === 'map' && !by.includes('year') && kind !== 'excess' && <MapYear table={table} />}
      {view && kind === 'trend' && answer.rows.length > 0 && rows}
      {kind === 'life-table' && <LifeExpectancies question={shown} answer={answer} />}
    </AnswerCard>
  );
}
