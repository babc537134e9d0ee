import type { Table } from '@vitalstream/declarations';
import { DEFAULT_CODE_PAGE, type Found } from '../found';
import type { Head } from './head';

const SAMPLE_LINES = 50;

/**
 * Where records have their full width, a shorter line was cut off. Where an editor has trimmed their trailing blanks,
 * length shows nothing, and a line needs only its required fields.
 */
function minLengthOf(records: string[], lastEnd: number, requiredEnd: number): number {
  const usual = records.sort((a, b) => a.length - b.length)[Math.floor(records.length / 2)];
  return usual.endsWith(' ') || usual.length >= lastEnd ? Math.min(usual.length, lastEnd) : requiredEnd;
}

/** The table of a text without a header, if a fixed-width layout recognises most of its first lines. */
export function findFixedWidth(head: Head, tables: readonly Table[]): Found | undefined {
  const lines = head.lines(SAMPLE_LINES);
  for (const table of tables) {
    for (const layout of table.layouts) {
      const older = lines.flatMap(({ text }) => layout.explainOlder?.(text) ?? []);
      if (older.length * 2 > lines.length) return { path: head.path, why: older[0], nearness: older.length };
      const records = lines.filter(({ text }) => layout.recognises?.(text)).map(({ text }) => text);
      if (!layout.positions || records.length === 0 || records.length * 2 < lines.length) continue;
      const places = Object.entries(layout.positions).map(
        ([field, [first, last]]) => [field, { start: first - 1, end: last }] as const,
      );
      const required = places.filter(([field]) => layout.requires.includes(field) || table.columns[field]?.required);
      const [lastEnd, requiredEnd] = [places, required].map((some) => Math.max(1, ...some.map(([, { end }]) => end)));
      return {
        path: head.path,
        table,
        layout,
        fields: Object.fromEntries(places),
        dialect: { kind: 'fixed', codePage: DEFAULT_CODE_PAGE, minLength: minLengthOf(records, lastEnd, requiredEnd) },
        firstLine: 1,
        above: head.upTo(0),
        body: head.from(0),
      };
    }
  }
  return undefined;
}
