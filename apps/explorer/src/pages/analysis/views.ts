import type { AnalysisInfo, DatasetInfo, Result } from '@vitalstream/contract';
import { type Chart, KIND_TITLES, measuresOf, type View } from '../../charts/chart';
import type { Labeller } from '../../state/labels';
import { titleWithUnit } from '../../text/format';
import { type Headings, headingsOf } from '../../text/title';
import { yearsIn, yearsKept } from '../../text/years';
import { measureParameter, type Selection } from './selection';

/** An analysis, and the values that it was asked with. */
export interface Asked {
  dataset: DatasetInfo;
  analysis: AnalysisInfo;
  selection: Selection;
}

/** Of a choice of measures: the one that is wanted or else, on a map, a rate, as counts show only where people live. */
function pickMeasure(chart: Chart, result: Result, wanted: string | undefined): string {
  const rate = chart.y.find((name) => /rate|per_million/.test(name) && result.rows.some((row) => row[name] !== null));
  return chart.y.find((name) => name === wanted) ?? (chart.kind === 'map' ? rate : undefined) ?? chart.y[0];
}

/** Each of the analysis's charts. `wanted` gives the measure of one that offers several. */
export function viewsOf(analysis: AnalysisInfo, result: Result, wanted: (chart: Chart) => string | undefined): View[] {
  const ranked = analysis.ranking || analysis.charts.some(({ kind }) => kind === 'map');
  return analysis.charts.map((chart, index) => ({
    id: String(index),
    label: chart.title ?? KIND_TITLES[chart.kind],
    chart: {
      ...chart,
      y: chart.pick ? [pickMeasure(chart, result, wanted(chart))] : chart.y,
      ranked,
      baseline: 'expected',
    },
    data: result,
  }));
}

export const yearsOffered = ({ parameters }: AnalysisInfo): number[] =>
  (parameters.find(({ name }) => name === 'year')?.values ?? [])
    .map(({ value }) => value)
    .filter((year) => typeof year === 'number');

/** The years that a result covers. */
export function yearsOf({ analysis, selection }: Asked, { rows, summary }: Result): number[] {
  if (yearsIn(rows).length > 0) return yearsIn(rows);
  if (typeof summary['year'] === 'number') return [summary['year']];
  const years = yearsKept(yearsOffered(analysis), selection['year'] ?? []);
  const { whenAbsent } = analysis.parameters.find(({ name }) => name === 'year') ?? {};
  return whenAbsent?.startsWith('latest') && selection['year'].length === 0 ? years.slice(-1) : years;
}

export function analysisHeadings(asked: Asked, result: Result, view: View | undefined, labelOf: Labeller): Headings {
  const { dataset, analysis, selection } = asked;
  const { chart } = view ?? {};
  const measures = chart && chart.kind !== 'scatter' && chart.kind !== 'figures' ? measuresOf(chart, result) : [];
  const [measure] = measures;
  const conditions = analysis.parameters
    .filter((parameter) => parameter !== measureParameter(analysis, analysis.charts[0]))
    .map((parameter) => ({ ...parameter, labels: selection[parameter.name].map((value) => labelOf(parameter, value)) }))
    .filter(({ labels }) => labels.length > 0);
  const named =
    measures.length === 1
      ? measure.title.replace(/^(Age-adjusted|Crude) rate$/, '$1 death rate')
      : 'Deaths and death rates';
  const subject = (analysis.subject ?? analysis.title).replace('{measure}', named);
  return headingsOf({
    subject,
    conditions,
    place: dataset.place,
    years: yearsOf(asked, result),
    // Several measures are named in the chart itself, which leaves their unit to say.
    details: [measures.length === 1 && !subject.startsWith(named) ? titleWithUnit(measure) : measure?.unit],
  });
}
