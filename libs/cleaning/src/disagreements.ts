import { conventionsOfColumn } from '@vitalstream/values';
import type { Chunk } from './clean-chunk';
import { distinctTexts } from './distinct-texts';
import { shorten } from './fates';
import { addFinding } from './tally';

/** Counts the accepted rows that fill two names of one column with different values. */
export function noteDisagreements({ plan, reading, fields, length, fates }: Chunk): void {
  for (const [name, { from, test }] of plan.disagreements) {
    const conventions = conventionsOfColumn(name, reading.conventions);
    const { keys, codes, textsOf } = distinctTexts(
      from.map((field) => fields.get(field)),
      length,
    );
    const examples = keys.map((_, code) => {
      const texts = textsOf(code);
      return test(texts, conventions) && shorten([...new Set(texts.filter(Boolean))].join(' and '));
    });
    for (let row = 0; row < length; row++) {
      const example = examples[codes[row]];
      if (example && fates.accepted[row]) addFinding((fates.tally.disagreeing ??= {}), name, { count: 1, example });
    }
  }
}
