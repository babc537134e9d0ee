import type { Result } from '@vitalstream/contract';
import { type Chart, measuresOf } from '../../charts/chart';
import { AnswerCard, useView } from '../../components/answer-card';
import { Segments, Select } from '../../components/choice';
import { DataTable } from '../../components/data-table';
import { YearSlider } from '../../components/year-slider';
import { VIEW } from '../../state/address';
import { useLabels } from '../../state/labels';
import { changeQuery, route } from '../../state/route';
import { useStore } from '../../state/store';
import { measureParameter } from './selection';
import { Summary } from './summary';
import { analysisHeadings, type Asked, viewsOf, yearsOf, yearsOffered } from './views';

const MAX_SEGMENTS = 3;

function whyEmpty({ analysis }: Asked, { missing, model }: Result): string {
  if (missing.length > 0) return 'Waiting for data.';
  return analysis.model && !model ? 'Waiting for its model.' : 'No rows match these filters.';
}

function MapYear({ asked, result }: { asked: Asked; result: Result }) {
  const given = useStore(route).query.getAll('year');
  const covered = given.length > 0 ? given.map(Number) : yearsOf(asked, result);
  return (
    <YearSlider
      years={yearsOffered(asked.analysis)}
      year={covered.length === 1 ? covered[0] : undefined}
      offersAll={asked.analysis.parameters.some(({ name, whenAbsent }) => name === 'year' && whenAbsent === 'all')}
      onChange={(year) => changeQuery({ year })}
    />
  );
}

interface ResultViewProps {
  asked: Asked;
  result: Result;
  csvPath: string;
  stale: boolean;
}

export function ResultView({ asked, result, csvPath, stale }: ResultViewProps) {
  const { analysis, selection } = asked;
  const { query } = useStore(route);
  const labelOf = useLabels(analysis.id);
  const measureKey = (chart: Chart) => measureParameter(analysis, chart)?.name ?? `${VIEW}measure`;
  const views = viewsOf(analysis, result, (chart) => query.get(measureKey(chart)) ?? undefined);
  const view = useView(views);
  const declared = view && analysis.charts[views.indexOf(view)];
  const measures = declared?.pick ? measuresOf(declared, analysis) : [];
  const Control = measures.length > MAX_SEGMENTS ? Select : Segments;

  return (
    <AnswerCard
      answer={result}
      views={views}
      view={view}
      headingsOf={(shown) => analysisHeadings(asked, result, shown, labelOf)}
      table={<DataTable label={`${result.title}, as a table`} columns={result.columns} rows={result.rows} />}
      whyEmpty={whyEmpty(asked, result)}
      name={`${result.dataset}-${result.analysis}`}
      csvPath={csvPath}
      stale={stale}
      controls={
        declared?.pick && (
          <Control
            label="Measure"
            options={measures.map(({ name, title }) => ({ value: name, label: title }))}
            value={view?.chart.y[0] ?? ''}
            onChange={(value) => changeQuery({ [measureKey(declared)]: value })}
          />
        )
      }
    >
      {declared?.kind === 'map' && <MapYear asked={asked} result={result} />}
      <Summary result={result} without={Object.keys(selection)} />
    </AnswerCard>
  );
}
