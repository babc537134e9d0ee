import { someOf } from '@vitalstream/values';
import type { Manifest, PublishedLoad } from './publication';

export const DEMO_NOTE =
  'This is a demo: every figure comes from made-up sample data, and says nothing about real people.';

const OPENING = 'This rests on made-up sample data';

/** The caution for whatever rests on `sources`, if any of them is made up. */
export function madeUpCautions({ demo }: Manifest, sources: readonly PublishedLoad[]): string[] {
  if (demo) return [DEMO_NOTE];
  const files = [...new Set(sources.filter(({ sample }) => sample).map(({ file }) => file))].sort();
  if (files.length === 0) return [];
  return [
    `${OPENING} (${someOf(files)}), and says nothing about real people. Delete the samples before you use real files.`,
  ];
}

/** Each part of an answer brings that caution along. The first names the files of all, so the others are dropped. */
export function withOneMadeUpCaution(remarks: readonly string[]): string[] {
  const first = remarks.find((text) => text.startsWith(OPENING));
  return remarks.filter((text) => text === first || !text.startsWith(OPENING));
}
