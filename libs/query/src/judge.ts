import { type CodeRange, spanOf, spansOf } from '@vitalstream/causes';
import { lowerCase, type Value } from '@vitalstream/columns';
import { ageIntervalOf } from '@vitalstream/kinds';
import { type Interval, mergeIntervals, placeOf } from '@vitalstream/values';
import { type Field, isOpenText } from './fields';
import type { Filter } from './query';

// In this order, so that the verdict on a list is the highest of those on its items.
export const NO = 0;
export const UNKNOWN = 1;
export const YES = 2;

/** Whether a value is one that a filter names, before any exclusion. */
export type Verdict = typeof NO | typeof UNKNOWN | typeof YES;

const VERDICTS = { inside: YES, straddles: UNKNOWN, outside: NO } as const;

/** The ages that a filter names, merged. */
const namedAges = ({ ranges }: Filter): Interval[] =>
  mergeIntervals(ranges.map(([first, last]) => [Number(first ?? -Infinity), Number(last ?? Infinity)]));

/** Never called with null. */
function judgeOfKnown({ column, isAge }: Field, filter: Filter): (value: Value) => Verdict {
  const { values, ranges } = filter;
  if (isAge) {
    const ages = namedAges(filter);
    return (age) => VERDICTS[placeOf(ageIntervalOf(age)!, ages)];
  }
  if (column.icd10) {
    const spans = spansOf(ranges as CodeRange[]);
    return (code) => (values.includes(code) ? YES : VERDICTS[placeOf(spanOf(code), spans)]);
  }
  const spelling = isOpenText(column) ? lowerCase : (value: Value) => value;
  const named = new Set(values.flatMap((value) => (value === null ? [] : (column.expand?.(value) ?? spelling(value)))));
  const isInRange = (value: Value) =>
    ranges.some(([first, last]) => (first === null || value! >= first) && (last === null || value! <= last));
  return (value) => (named.has(spelling(value)) || isInRange(value) ? YES : NO);
}

/** Judges a field's values. What straddles the filter's edge is as good as unknown, and `null` asks for both. */
export function judgeOf(field: Field, filter: Filter): (value: Value | undefined) => Verdict {
  const judge = judgeOfKnown(field, filter);
  const takesNull = filter.values.includes(null);
  return (value) => {
    if (value === null) return takesNull ? YES : NO;
    const verdict = value === undefined ? UNKNOWN : judge(value);
    return verdict === UNKNOWN && takesNull ? YES : verdict;
  };
}

/** An exclusion keeps exactly the rows that its filter otherwise would not. */
export const keeps = ({ exclude = false }: Filter, verdict: Value) => (verdict === YES) !== exclude;
