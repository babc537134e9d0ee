import { createReadStream, createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { deathsFile, sampleName } from './data';
import { cached } from './folders';

const slots = (first: number, width: number) => Array.from({ length: 20 }, (_, slot) => first + slot * width);

/** Where each of Kaggle's columns starts in NCHS's record, counting from 1. */
const POSITIONS = [
  ...[20, 61, 63, 64, 65, 69, 70, 71, 74, 75, 77, 79, 81, 83, 84, 85, 102, 106, 107, 108, 109],
  ...[144, 145, 146, 150, 154, 157, 160, 163, ...slots(165, 7), 341, ...slots(344, 5)],
  ...[445, 447, 448, 449, 450, 484, 488, 489],
];
const RECORD_LENGTH = 490;

function fixedWidth(line: string): string {
  const record = line
    .split(',', POSITIONS.length)
    .reduce((text, field, at) => text.padEnd(POSITIONS[at] - 1) + field, '');
  return record.padEnd(RECORD_LENGTH);
}

/** Each rewrites one line of a made-up deaths file, which has no quotes. */
export const VARIANTS = {
  crlf: (line) => `${line}\r\n`,
  semicolons: (line) => `${line.replaceAll(',', ';')}\n`,
  quoted: (line) => `"${line.replaceAll(',', '","')}"\n`,
  'fixed-width': (line, isHeader) => (isHeader ? '' : `${fixedWidth(line)}\n`),
} satisfies Record<string, (line: string, isHeader: boolean) => string>;

export type Variant = keyof typeof VARIANTS;

export async function variantFile(variant: Variant, rows: number): Promise<string> {
  const plain = await deathsFile(rows);
  async function* rewrite(pieces: AsyncIterable<string>) {
    let rest = '';
    let count = 0;
    for await (const piece of pieces) {
      const lines = (rest + piece).split('\n');
      rest = lines.pop() ?? '';
      yield lines.map((line) => VARIANTS[variant](line, count++ === 0)).join('');
    }
  }
  return cached(`${await sampleName('us-mortality', rows)}-${variant}.txt`, (draft) =>
    pipeline(createReadStream(plain, 'utf8'), rewrite, createWriteStream(draft)),
  );
}
