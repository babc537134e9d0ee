import {
  BigValueColorMode,
  BigValueGraphMode,
  BigValueTextMode,
  VisibilityMode,
} from '@grafana/grafana-foundation-sdk/common';
import { DataqueryBuilder, PromQueryFormat } from '@grafana/grafana-foundation-sdk/prometheus';
import { PanelBuilder as Stat } from '@grafana/grafana-foundation-sdk/stat';
import { PanelBuilder as Table } from '@grafana/grafana-foundation-sdk/table';
import { PanelBuilder as TimeSeries } from '@grafana/grafana-foundation-sdk/timeseries';
import { lastValue, shownLegend } from './board';

const PROMETHEUS = { type: 'prometheus', uid: 'vitalstream-prometheus' };

/** PromQL under its legend, such as `{{stage}}`. */
type Queries = Record<string, string>;

const query = (expr: string, at = 0) =>
  new DataqueryBuilder()
    .datasource(PROMETHEUS)
    .refId(String.fromCharCode('A'.charCodeAt(0) + at))
    .expr(expr);

const targets = (queries: Queries) =>
  Object.entries(queries).map(([legend, expr], at) => query(expr, at).legendFormat(legend));

export const rate = (counter: string, by: string) => `sum by (${by}) (rate(${counter}[$__rate_interval]))`;

/** How much a counter rose in the time shown. Prometheus extrapolates, so this is an estimate. */
export const risen = (counter: string, by: string) => `round(sum by (${by}) (increase(${counter}[$__range])))`;

/** The histogram's name may be followed by a selector of labels. */
export const quantile = (share: number, histogram: string, ...by: string[]) =>
  `histogram_quantile(${share}, ${rate(histogram.replace(/^\w+/, '$&_bucket'), ['le', ...by].join(', '))})`;

export const mean = (histogram: string, by = '') =>
  `${rate(`${histogram}_sum`, by)} / ${rate(`${histogram}_count`, by)}`;

export function overTime(title: string, unit: string, queries: Queries): TimeSeries {
  return new TimeSeries()
    .title(title)
    .datasource(PROMETHEUS)
    .targets(targets(queries).map((target) => target.range()))
    .unit(unit)
    .min(0)
    .legend(shownLegend())
    .span(8)
    .height(8);
}

/** For what happens only now and then, which a line alone would not show. */
export const events = (title: string, unit: string, queries: Queries) =>
  overTime(title, unit, queries).showPoints(VisibilityMode.Always);

export function now(title: string, unit: string, queries: Queries): Stat {
  return new Stat()
    .title(title)
    .datasource(PROMETHEUS)
    .targets(targets(queries).map((target) => target.instant()))
    .unit(unit)
    .reduceOptions(lastValue())
    .textMode(BigValueTextMode.ValueAndName)
    .graphMode(BigValueGraphMode.None)
    .colorMode(BigValueColorMode.None)
    .span(8)
    .height(5);
}

/** A row for each series. `headings` names its labels, and `Value`; any other column is left out. */
export function listing(title: string, expr: string, headings: Record<string, string>): Table {
  return new Table()
    .title(title)
    .datasource(PROMETHEUS)
    .withTarget(query(expr).instant().format(PromQueryFormat.Table))
    .withTransformation({ id: 'filterFieldsByName', options: { include: { names: Object.keys(headings) } } })
    .withTransformation({ id: 'organize', options: { renameByName: headings } })
    .span(8)
    .height(8);
}
