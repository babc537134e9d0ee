import { PanelBuilder as BarChart } from '@grafana/grafana-foundation-sdk/barchart';
import type { Builder, Dataquery } from '@grafana/grafana-foundation-sdk/cog';
import { VizOrientation } from '@grafana/grafana-foundation-sdk/common';
import { PanelBuilder as Table } from '@grafana/grafana-foundation-sdk/table';
import { DATASETS } from '@vitalstream/datasets';
import { type Analysis, findAnalysis, findDataset } from '@vitalstream/declarations';
import { shownLegend } from './board';

const API = { type: 'yesoreyeram-infinity-datasource', uid: 'vitalstream-api' };
const HEIGHT = 10;
const MISSING_TITLE = 'Missing tables';

interface Column {
  selector: string;
  text: string;
  type: 'string' | 'number' | 'boolean';
}

/** The SDK has no builder for Infinity. These are the fields of `Query` in the plugin's pkg/models/query.go. */
function infinity(url: string, root: string, columns: Column[]): Builder<Dataquery> {
  const query = {
    refId: 'A',
    datasource: API,
    type: 'json',
    source: 'url',
    parser: 'backend',
    format: 'table',
    url,
    url_options: { method: 'GET', data: '' },
    root_selector: root,
    columns,
    _implementsDataqueryVariant() {},
  };
  return { build: () => query };
}

/** Infinity's backend parser sorts the fields by name. */
const inOrder = (columns: Column[]) => ({
  id: 'organize',
  options: { indexByName: Object.fromEntries(columns.map(({ text }, at) => [text, at])) },
});

/** The first column names the row, so it is text even where it is a year. */
function columnOf(analysis: Analysis, name: string, at: number): Column {
  const column = analysis.columns[name];
  if (!column) throw new Error(`The analysis ${analysis.id} has no column ${name}.`);
  const { title, unit, label, type } = column;
  const isText = at === 0 || label !== undefined || type === 'text' || type === 'date';
  return {
    selector: label ? `${name}_label` : name,
    text: unit && !title.includes(unit) ? `${title} (${unit})` : title,
    type: isText ? 'string' : type === 'boolean' ? 'boolean' : 'number',
  };
}

/** One of a result's lists of texts. */
const sentences = (title: string, url: string, field: 'notes' | 'missing') =>
  new Table()
    .title(title)
    .datasource(API)
    .withTarget(infinity(url, field, []))
    .showHeader(false)
    .overrideByRegexp('.*', [{ id: 'custom.wrapText', value: true }])
    .noValue('None')
    .height(HEIGHT);

/** What a panel says when its result has no rows. */
function emptyText({ needs }: Analysis): string {
  if (needs.length === 1) return `The table ${needs[0]} is not loaded, or has no such rows.`;
  return `This needs the tables ${needs.join(' and ')}. See "${MISSING_TITLE}", beside it.`;
}

/** A result in `panel`, with its notes beside it. `result` is such as `us-mortality/top-causes?limit=5`. */
function withNotes(panel: Table | BarChart, result: string, names: string[]): (Table | BarChart)[] {
  const [dataset, id] = result.split(/[/?]/);
  const analysis = findAnalysis(findDataset(DATASETS, dataset), id);
  const columns = names.map((name, at) => columnOf(analysis, name, at));
  const limit = /limit=(\d+)/.exec(result)?.[1];
  const url = `/v1/results/${result}`;
  const needsSeveral = analysis.needs.length > 1;
  return [
    panel
      .title(limit ? `${analysis.title}: the first ${limit}` : analysis.title)
      .description(analysis.description)
      .datasource(API)
      .withTarget(infinity(url, 'rows', columns))
      .withTransformation(inOrder(columns))
      .noValue(emptyText(analysis))
      // Grafana puts that text in empty cells too.
      .overrideByRegexp('.*', [{ id: 'noValue', value: '–' }])
      .span(15)
      .height(HEIGHT),
    sentences('Notes', url, 'notes').span(needsSeveral ? 6 : 9),
    ...(needsSeveral ? [sentences(MISSING_TITLE, url, 'missing').span(3)] : []),
  ];
}

export const table = (result: string, ...columns: string[]) => withNotes(new Table(), result, columns);

export const bars = (result: string, category: string, ...measures: string[]) =>
  withNotes(new BarChart().orientation(VizOrientation.Horizontal).legend(shownLegend()).min(0), result, [
    category,
    ...measures,
  ]);

export function filesTable(): Table {
  const columns: Column[] = [
    { selector: 'name', text: 'File', type: 'string' },
    { selector: 'status', text: 'Status', type: 'string' },
    { selector: 'table', text: 'Table', type: 'string' },
    { selector: 'rows.accepted', text: 'Accepted', type: 'number' },
    { selector: 'rows.rejected', text: 'Rejected', type: 'number' },
    { selector: 'rows.skipped', text: 'Skipped', type: 'number' },
    { selector: 'error', text: 'Why it was refused', type: 'string' },
  ];
  return new Table()
    .title('Files')
    .datasource(API)
    .withTarget(infinity('/v1/files', 'files', columns))
    .withTransformation(inOrder(columns))
    .filterable(true)
    .inspect(true)
    .span(24)
    .height(HEIGHT);
}
