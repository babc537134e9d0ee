import { boolean } from '@vitalstream/kinds';
import type { Figures } from './figures';
import { isSuppressed } from './filter-cautions';

/** Withholds the counts from 1 to one less than `below`, with all that derives from them. */
export function suppress<Shown extends Pick<Figures, 'columns' | 'rows' | 'unsuppressed' | 'cautions'>>(
  figures: Shown,
  below: number,
  countColumn = 'count',
): Shown {
  const withheld = Object.keys(figures.columns).filter((name) => !figures.unsuppressed.includes(name));
  const blanks = Object.fromEntries(withheld.map((name) => [name, null]));
  const rows = figures.rows.map((row) =>
    isSuppressed(row[countColumn], below) ? { ...row, ...blanks, suppressed: true } : { ...row, suppressed: false },
  );
  const caution = `Counts from 1 to ${below - 1} are suppressed, with all that derives from them.`;
  return {
    ...figures,
    columns: { ...figures.columns, suppressed: boolean('Suppressed') },
    rows,
    cautions: [...(figures.cautions ?? []), ...(rows.some((row) => row.suppressed) ? [caution] : [])],
  };
}
