import type { ChartData } from '../../charts/chart';
import { type Column, labelOf, type Row } from '../../text/format';

/** An answer's rows, and the columns that tell them apart. */
export interface Keyed {
  data: ChartData;
  /** The key that runs in time, if one does. */
  time?: Column;
  others: Column[];
}

const PERIOD: Column = { name: 'period', title: 'Period', type: 'text' };

/** Its three columns, the first and last age and their wording, are one key. */
export const ageKey = (column: Column): Column => ({
  name: column.name,
  title: 'Age',
  type: 'text',
  label: 'age_label',
  isRank: true,
});

function periodOf(row: Row, unit: string): string | null {
  if (row['year'] === null || row[unit] === null) return null;
  return `${row['year']}-${unit === 'week' ? 'W' : ''}${String(row[unit]).padStart(2, '0')}`;
}

/** A year with a month or a week makes one key, so that a monthly series runs across the years. */
export function keysOf(answer: ChartData, by: readonly string[]): Keyed {
  const hasBands = answer.columns.some(({ name }) => name === 'age_label');
  const keys = by
    .flatMap((name) => answer.columns.find((column) => column.name === name) ?? [])
    .map((column) => (column.name === 'age' && hasBands ? ageKey(column) : column));
  const named = (name: string) => keys.find((key) => key.name === name && key.type === 'integer');
  const [year, part] = [named('year'), named('month') ?? named('week')];
  const columns = answer.columns.map((column) => keys.find(({ name }) => name === column.name) ?? column);
  const data = { ...answer, columns };
  if (year && part && !columns.some(({ name }) => name === PERIOD.name)) {
    const rows = answer.rows.map((row) => ({ ...row, period: periodOf(row, part.name) }));
    const others = keys.filter((key) => key !== year && key !== part);
    return { data: { ...data, rows, columns: [...columns, PERIOD] }, time: PERIOD, others };
  }
  const time = keys.find(({ type }) => type === 'date') ?? year ?? part;
  return { data, time, others: keys.filter((key) => key !== time) };
}

/** Several keys as one, whose values read "Female, White". */
export function joinKeys(data: ChartData, keys: readonly Column[]): { data: ChartData; name?: string } {
  if (keys.length < 2) return { data, name: keys[0]?.name };
  const name = keys.map((key) => key.name).join(' ');
  const wording = (row: Row, key: Column) =>
    key.type === 'boolean' || row[key.name] === null
      ? `${key.title}: ${labelOf(row, key).toLowerCase()}`
      : labelOf(row, key);
  const joined: Column = { name, title: keys.map(({ title }) => title).join(', '), type: 'text' };
  const rows = data.rows.map((row) => ({ ...row, [name]: keys.map((key) => wording(row, key)).join(', ') }));
  return { data: { ...data, rows, columns: [...data.columns, joined] }, name };
}
