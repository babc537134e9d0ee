import { type CodedVector, derive, type Frame, isPlain, vectorIn, where } from '@vitalstream/columns';
import { countMissing, range } from '../common/rows';
import { noteIfAny } from '../common/wording';
import { integer } from '../kinds';

export const AGE_GROUP = integer('Age', { unit: 'years' });

/** The age groups that one byte can code. */
const USUAL_GROUPS = [null, ...range(0, 254)];

/** Adds `age`: the completed years of a column of ages, or null for a negative one. */
export function withAgeGroup(frame: Frame, column: string): Frame {
  const ages = vectorIn(frame, column);
  const age = isPlain(ages) && usualGroups(ages.numbers);
  if (age) return { ...frame, columns: { ...frame.columns, age } };
  return derive(frame, 'age', column, (age) => (Number(age) < 0 ? null : Math.floor(Number(age))));
}

/** What `derive` would give, without its look-up for each of millions of rows. Nothing, if an age is too high. */
function usualGroups(ages: Float64Array): CodedVector | undefined {
  const codes = new Uint8Array(ages.length);
  let highest = 0;
  for (let row = 0; row < ages.length; row++) {
    const code = ages[row] < 0 ? 0 : Math.floor(ages[row]) + 1;
    if (code > highest) highest = code;
    codes[row] = code;
  }
  return highest < USUAL_GROUPS.length ? { values: USUAL_GROUPS.slice(0, highest + 1), codes } : undefined;
}

export const inAgeGroups = (frame: Frame): Frame => where(frame, { age: (age) => age !== null });

export function negativeAgeCautions(frame: Frame, noun: string): string[] {
  return noteIfAny(countMissing(frame, 'age'), noun, (some) => `Left out: ${some} at a negative age.`);
}
