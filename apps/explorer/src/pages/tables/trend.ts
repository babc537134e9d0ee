import type { Counts } from '@vitalstream/contract';
import type { ChartData } from '../../charts/chart';
import { type Column, formatNumber, labelOf, type Row, type Value } from '../../text/format';

const MAX_SEGMENTS_WRITTEN = 9;

const signed = (change: Value) => `${Number(change) > 0 ? '+' : ''}${formatNumber(Number(change), 1)}%`;

/** The segments in words, as a download has no table under it. */
function describeSegments({ rows, columns }: Counts, by: readonly string[]): string[] {
  const keys = columns.filter(({ name }) => by.includes(name));
  const segments = rows
    .filter(({ apc }) => typeof apc === 'number')
    .map((row) => {
      const group = keys.map((key) => (key.name === 'age' && row['age_label'] ? row['age_label'] : labelOf(row, key)));
      const interval = row['apc_lower'] === null ? '' : ` (${signed(row['apc_lower'])} to ${signed(row['apc_upper'])})`;
      return `${[...group, `${row['from']} to ${row['to']}`].join(', ')}: ${signed(row['apc'])}${interval}`;
    });
  const fits = segments.length > 0 && segments.length <= MAX_SEGMENTS_WRITTEN;
  return fits ? [`Annual percent change, with its 95% confidence interval: ${segments.join('; ')}.`] : [];
}

/** A trend's years, each with its `observed` and `fitted` value. The middle year of a segment has its `change`. */
export function trendPoints(answer: Counts, by: readonly string[]): ChartData {
  const { of, points = [] } = (answer.summary ?? {}) as { of?: Pick<Column, 'title' | 'unit'>; points?: Row[] };
  const rows = points.map((point) => {
    const segments = answer.rows.filter((segment) => by.every((name) => segment[name] === point[name]));
    const middle = segments.find(({ from, to }) => Math.floor((Number(from) + Number(to)) / 2) === point['year']);
    // The segments have the groups' labels, which the points lack.
    return { ...segments[0], ...point, change: middle ? `${signed(middle['apc'])} a year` : null };
  });
  const columns: Column[] = [
    ...answer.columns,
    { name: 'year', title: 'Year', type: 'integer' },
    { name: 'observed', title: '', type: 'number', ...of },
  ];
  const remarks = ['Dots are the observed values, and lines the fitted segments.', ...describeSegments(answer, by)];
  return { rows, columns, remarks, partialYears: answer.partialYears };
}
