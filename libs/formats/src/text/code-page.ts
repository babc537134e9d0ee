import { isUtf8 } from 'node:buffer';

/** Latin code pages that spreadsheets save in, by their iconv-lite names. The first wins a tie. */
const LATIN = ['windows-1252', 'macintosh', 'cp850', 'windows-1250'] as const;
const MAX_WORDS = 2000;
/** What a wrong code page leaves: gaps, controls, private characters, and the half-width kana of Shift JIS. */
const NO_LETTER = /[\ufffd\p{C}\uff61-\uff9f]/u;
const WORD = /[A-Za-z]{0,2}[\x80-\xff][A-Za-z\x80-\xff]{0,40}/g;

/** How likely a character that is not ASCII is in names and titles, by its neighbours. The first match counts. */
const LIKELIHOODS: [before: RegExp, character: RegExp, after: RegExp, score: number][] = [
  [/\p{L}$/u, /’/, /^(?:\p{Lu}|s?(?!\p{L}))/u, 4],
  [/^$/, /[áéíñóú]/, /^\p{Ll}/u, 2],
  [/\p{L}$/u, /[áéíñóú]/, /^(?!\p{Lu})/u, 4],
  [/\p{L}$/u, /[àâãäçèêëîïôõöüåøæß]/, /^(?!\p{Lu})/u, 3],
  [/^\p{Lu}*$/u, /[ÁÉÍÑÓÚÀÂÄÅÇÖÜØ]/, /^\p{L}/u, 3],
  [/\p{Lu}{2}$/u, /[ÁÉÍÑÓÚÀÂÃÄÅÇÈÊÔÖÜØ]/, /^(?!\p{Ll})/u, 3],
  [/\p{L}$/u, /[ąćčďęěłńňőřśšťůűźżž]/, /^(?!\p{Lu})/u, 2.5],
  [/^$/, /[ČŁŚŠŻŽ]/, /^\p{L}/u, 2.5],
  [/(?:)/, /[‘’“”–—\u00a0€£°…]/, /(?:)/, 2],
];

function likelihoodOf(word: string): number {
  let sum = 0;
  for (const { 0: found, index } of word.matchAll(/\P{ASCII}/gu)) {
    const fits = ([before, character, after]: (typeof LIKELIHOODS)[number]) =>
      character.test(found) && before.test(word.slice(0, index)) && after.test(word.slice(index + 1));
    sum += LIKELIHOODS.find(fits)?.[3] ?? 0;
  }
  return sum;
}

/** Gathers the words of a text that are not UTF-8, and finds the code page in which they read best. */
export class CodePageSurvey {
  private readonly words = new Set<string>();

  get hasWords(): boolean {
    return this.words.size > 0;
  }

  add(bytes: Uint8Array): void {
    if (this.words.size >= MAX_WORDS || isUtf8(bytes)) return;
    const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
    for (const { 0: word, index } of text.matchAll(WORD)) {
      // A character that a piece's end or the pattern cut in two says nothing.
      const isCut = index + word.length === text.length || text.charCodeAt(index + word.length) >= 0x80;
      const wordBytes = Buffer.from(word, 'latin1');
      if (!isCut && !isUtf8(wordBytes) && this.words.add(wordBytes.toString('latin1')).size >= MAX_WORDS) return;
    }
  }

  /** Undefined for UTF-8. */
  async finding(): Promise<string | undefined> {
    if (this.words.size === 0) return undefined;
    const { default: iconv } = await import('iconv-lite');
    const words = [...this.words];
    const bytes = Buffer.from(words.join(' '), 'latin1');
    // chardet needs whole words of another script. On a few accents in English it cannot tell Latin pages apart.
    if (words.filter((word) => /[\x80-\xff]{4}/.test(word)).length * 2 > words.length) {
      const decodesAll = (name: string) => iconv.encodingExists(name) && !NO_LETTER.test(iconv.decode(bytes, name));
      const guesses = (await import('chardet')).analyse(bytes).map(({ name }) => name);
      const guess = guesses.find((name) => !name.startsWith('UTF') && decodesAll(name));
      if (guess) return guess;
    }
    const scores = LATIN.map((codePage) =>
      iconv
        .decode(bytes, codePage)
        .split(' ')
        .reduce((sum, word) => sum + likelihoodOf(word), 0),
    );
    return LATIN[scores.indexOf(Math.max(...scores))];
  }
}
