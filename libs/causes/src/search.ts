import type { Tables } from '@vitalstream/declarations';
import { CHAPTERS } from './chapters';
import { readCode } from './codes';
import { codesOfGroup } from './derived';
import { CAUSE_GROUPS } from './groups';
import { CAUSE_SETS } from './sets';
import { titlesIn } from './titles';

export interface CauseEntry {
  kind: 'set' | 'group' | 'chapter' | 'code';
  /** The column to filter, and the value to give it. */
  column: string;
  value: string;
  title: string;
  codes: string;
}

/** Each entry, with the words that find it. */
function entriesIn(tables: Tables): { entry: CauseEntry; words: string }[] {
  const listed = (entry: CauseEntry, ...more: string[]) => ({
    entry,
    words: [entry.value, entry.title, ...more].join(' ').toLowerCase(),
  });
  // S and T codes are never an underlying cause.
  const columnFor = (codes: string) => (/^[ST]/.test(codes) ? 'any_cause' : 'cause');
  const titles = [...titlesIn(tables)].map(([code, title]) => [String(code), String(title)]).sort();
  return [
    ...[...CAUSE_SETS].map(([value, { title, codes }]) =>
      listed({ kind: 'set', column: columnFor(codes), value, title, codes }),
    ),
    ...CAUSE_GROUPS.map(([code, title, ...more]) => {
      const codes = codesOfGroup(code).replaceAll(',', ', ');
      return listed({ kind: 'group', column: 'cause_113', value: String(code), title, codes }, ...more);
    }),
    ...CHAPTERS.map(([codes, title]) =>
      listed({ kind: 'chapter', column: columnFor(codes), value: codes, title, codes }),
    ),
    ...titles.map(([codes, title]) => listed({ kind: 'code', column: columnFor(codes), value: codes, title, codes })),
  ];
}

/** The named sets, the 113 groups, the chapters and the titled codes that have every word of the text. */
export function searchCauses(text: string, tables: Tables): CauseEntry[] {
  const wanted = text.split(/\s+/).map((word) => (readCode(word) ?? word).toLowerCase());
  return tables.once(entriesIn).flatMap(({ entry, words }) => {
    const searched = `${words} ${entry.codes.replaceAll('.', '').toLowerCase()}`;
    return wanted.every((word) => searched.includes(word)) ? entry : [];
  });
}
