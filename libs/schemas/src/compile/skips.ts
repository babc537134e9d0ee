import type { Scope } from '@vitalstream/declarations';
import type { Stray, TableSpec } from '../table-spec';
import { looseText } from './words';

const REASONS: Record<Stray['kind'], string> = {
  units: 'it is a second line of the header',
  sum: 'it is the sum of the rows above',
  note: 'it is a note',
};

/** A field whose text can mark a row as one to skip. */
export interface Skip {
  field: string;
  reason: string;
  marks(text: string): boolean;
}

/** The schema's totals, and the lines of a file that are no rows. */
export function skipsOf({ totals = [], strays = [] }: TableSpec): Skip[] {
  return [
    ...totals.map(([field, values]): Skip => {
      const listed = new Set(values.map(looseText));
      return { field, reason: 'it is a total', marks: (text) => listed.has(looseText(text)) };
    }),
    ...strays.map(({ field, text, kind }): Skip => ({ field, reason: REASONS[kind], marks: (each) => each === text })),
  ];
}

export function scopeOf(table: TableSpec): Scope | undefined {
  const skips = skipsOf(table);
  const from = [...new Set(skips.map(({ field }) => field))];
  const whySkipped = (texts: readonly (string | undefined)[]) =>
    skips.find(({ field, marks }) => marks(texts[from.indexOf(field)] ?? ''))?.reason;
  return skips.length > 0 ? { from, whySkipped } : undefined;
}
