import type { ColumnInfo, Tabular } from '@vitalstream/contract';

export type Row = Tabular['rows'][number];
export type Value = Row[string];

export interface Column extends ColumnInfo {
  /** Whether its values only order its labels, and are no codes to show. */
  isRank?: boolean;
}

const NOT_RECORDED = 'Not recorded';
export const NO_VALUE = '–';

const withDecimals = [0, 1, 2, 3].map(
  (digits) => new Intl.NumberFormat('en-US', { minimumFractionDigits: digits, maximumFractionDigits: digits }),
);
const significant = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 2 });
const compact = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 6 });
const exact = new Intl.NumberFormat('en-US', { maximumFractionDigits: 6 });
const dateAndTime = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

function decimalsFor(size: number): number {
  const magnitude = Math.abs(size);
  return magnitude >= 1000 ? 0 : magnitude >= 10 ? 1 : magnitude >= 1 ? 2 : 3;
}

/** Never rounds a value that is not zero to zero. */
export function formatNumber(value: number, decimals = Number.isInteger(value) ? 0 : decimalsFor(value)): string {
  const vanishes = value !== 0 && Math.abs(value) < 0.5 * 10 ** -decimals;
  return (vanishes ? significant : withDecimals[decimals]).format(value).replace('-', '−');
}

export const formatPercent = (fraction: number): string => `${formatNumber(fraction * 100, 1)}%`;

export const formatTime = (iso: string): string => dateAndTime.format(new Date(iso));

export const countOf = (count: number | null, one: string, many = `${one}s`): string =>
  `${count === null ? 'A suppressed number of' : formatNumber(count)} ${count === 1 ? one : many}`;

export function listSome(names: readonly string[], most = 4): string {
  return (
    names.slice(0, most).join('; ') + (names.length > most ? ` and ${formatNumber(names.length - most)} more` : '')
  );
}

export function formatBytes(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${formatNumber(bytes / 1000 ** power, power === 0 ? 0 : 1)} ${['B', 'kB', 'MB', 'GB', 'TB'][power]}`;
}

export const capitalise = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** A heading for a field that has no declared title. */
export const humanise = (key: string): string => (key.length === 1 ? key : capitalise(key.replaceAll(/[_-]/g, ' ')));

export const isQuantity = (column: ColumnInfo): boolean =>
  !column.label &&
  (column.type === 'number' || (column.type === 'integer' && !/(^|_)(year|id)$|^(from|to)$/.test(column.name)));

/** The unit, unless the title says it already. */
export const unsaidUnit = ({ title, unit }: ColumnInfo): string | undefined =>
  unit && !title.toLowerCase().includes(unit.toLowerCase()) ? unit : undefined;

export const titleWithUnit = (column: ColumnInfo): string =>
  unsaidUnit(column) ? `${column.title} (${column.unit})` : column.title;

const withSymbol = (text: string, unit?: string) => (unit === '%' ? `${text}%` : unit === 'US$' ? `$${text}` : text);

export function formatTick(value: number, column: ColumnInfo): string {
  if (!isQuantity(column)) return String(value);
  return withSymbol((Math.abs(value) >= 1_000_000 ? compact : exact).format(value).replace('-', '−'), column.unit);
}

export function plainText(value: Value | undefined): string {
  if (value === null || value === undefined) return NOT_RECORDED;
  return typeof value === 'boolean' ? (value ? 'Yes' : 'No') : String(value);
}

/** Where a derived column is null, the death may well be recorded. */
const WITHOUT_VALUE = new Map([
  ['leading_cause', 'Other and unknown causes'],
  ['intent', 'Not an injury, or unknown'],
]);

/** A value's meaning, or the value itself where it has none. */
export const labelOf = (row: Row, column: ColumnInfo): string =>
  plainText((column.label ? row[column.label] : null) ?? row[column.name] ?? WITHOUT_VALUE.get(column.name));

/** The code to show beside a label. A month's number beside its name would read as a date. */
export function codeOf(row: Row, column: Column): string | undefined {
  const code = row[column.name];
  const isPlain = !column.label || column.isRank || column.name === 'month' || typeof code === 'boolean';
  return isPlain || code === null || labelOf(row, column) === String(code) ? undefined : String(code);
}

/** Whether the row's figures are withheld as too small, by this server or by the file's publisher. */
export const isSuppressed = (row: Row): boolean =>
  row['suppressed'] === true || (row['count'] === null && Number(row['hidden']) > 0);

/** Writes one column's quantities with the same decimals, so that they line up. */
export function quantityFormat(column: ColumnInfo, rows: readonly Row[]): (value: Value | undefined) => string {
  const sizes = rows.map((row) => row[column.name]).filter((value) => typeof value === 'number' && value !== 0);
  const typical = sizes.map((size) => Math.abs(Number(size))).sort((a, b) => a - b)[sizes.length >> 1] ?? 0;
  const whole = column.type === 'integer' || sizes.every(Number.isInteger);
  const decimals = column.unit === '%' ? 1 : whole ? 0 : decimalsFor(typical);
  return (value) => (typeof value === 'number' ? withSymbol(formatNumber(value, decimals), column.unit) : NO_VALUE);
}

export const listAll = (names: readonly string[], last = 'and'): string =>
  names.length > 1 ? `${names.slice(0, -1).join(', ')} ${last} ${names.at(-1)}` : names.join('');

/** For the middle of a sentence. Acronyms and names such as "Alzheimer's" keep their capitals. */
export const uncapitalise = (text: string): string =>
  /^(?!Hispanic|Hodgkin|Alzheimer|Parkinson)\p{Lu}\p{Ll}+(?![\p{L}'’])/u.test(text)
    ? text.charAt(0).toLowerCase() + text.slice(1)
    : text;

/** A count that `--min-cell` may have withheld. */
export const formatCount = (count: number | null): string => (count === null ? 'Suppressed' : formatNumber(count));
