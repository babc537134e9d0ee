import type { Value } from '@vitalstream/columns';
import type { Feature } from '@vitalstream/declarations';
import { normalise } from '@vitalstream/values';
import { firstNameOf } from './names';

const SUFFIX = /^(?:jr|sr|ii|iii|iv)$/;
const MAX_NAME_LENGTH = 120;
const RUN_LENGTHS = [2, 3];
/** A name has dozens of runs, so each counts for less than a whole word. */
const RUN_AMOUNT = 0.3;

/** The words of a part of a name, without accents, initials and placeholders. */
const wordsOf = (parts: readonly string[]) =>
  parts
    .flatMap((part) => part.split('-'))
    .map((word) => normalise(firstNameOf(word) ?? ''))
    .filter((word) => word.length > 1);

/** Runs of letters, with `_` for a word's ends: `ez_` carries over to surnames that no training row had. */
function runsOf(words: readonly string[]): string[] {
  return words.flatMap((word) => {
    const marked = `_${word}_`;
    return RUN_LENGTHS.flatMap((length) =>
      Array.from({ length: marked.length - length + 1 }, (_, at) => marked.slice(at, at + length)),
    );
  });
}

const indicators = (name: string, values: readonly string[], amount?: number): Feature[] =>
  [...new Set(values)].map((value) => ({ name, value, amount }));

const partsOf = (name: Value | undefined) =>
  String(name ?? '')
    .slice(0, MAX_NAME_LENGTH)
    .split(/\s+/)
    .filter((part, at) => at === 0 || !SUFFIX.test(normalise(part)));

export const firstName = (name: Value | undefined): Feature[] =>
  indicators('First name', wordsOf(partsOf(name).slice(0, 1)));

export function surnameAndRuns(name: Value | undefined): Feature[] {
  const parts = partsOf(name);
  const surnames = wordsOf(parts.splice(Math.max(1, parts.length - 1)));
  return [
    ...indicators('Surname', surnames),
    ...indicators('Letters in the surname', runsOf(surnames), RUN_AMOUNT),
    ...indicators('Letters in a given name', runsOf(wordsOf(parts)), RUN_AMOUNT),
  ];
}
