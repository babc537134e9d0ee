import { type Frame, isList, isPlain, type Value, valueAt, vectorIn } from '@vitalstream/columns';
import type { Tabular } from '@vitalstream/contract';
import { escapeFormula } from '@vitalstream/values';

/** Text that a spreadsheet would run as a formula is escaped. Other separators are quoted too, as it may split on them. */
function csvField(value: Value | undefined): string {
  if (typeof value !== 'string') return String(value ?? '');
  const text = escapeFormula(value);
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export const csvLine = (values: readonly (Value | undefined)[]) => `${values.map(csvField).join(',')}\r\n`;

/** The names in an answer's rows, in order: each column's, and then its label's. */
export const headerOf = ({ columns }: Pick<Tabular, 'columns'>) =>
  columns.flatMap(({ name, label }) => (label ? [name, label] : [name]));

export function csvOf(answer: Pick<Tabular, 'columns' | 'rows'>): string {
  const fields = headerOf(answer);
  return csvLine(fields) + answer.rows.map((row) => csvLine(fields.map((field) => row[field]))).join('');
}

/** A frame's rows without a header. Each distinct value is formatted once. */
export function csvRows(frame: Frame, names: readonly string[]): string {
  const cells = names.map((name): ((row: number) => string) => {
    const vector = vectorIn(frame, name);
    if (isPlain(vector) || isList(vector)) return (row) => csvField(valueAt(vector, row));
    const texts = vector.values.map(csvField);
    return (row) => texts[vector.codes[row]];
  });
  return Array.from({ length: frame.length }, (_, row) => `${cells.map((cell) => cell(row)).join(',')}\r\n`).join('');
}
