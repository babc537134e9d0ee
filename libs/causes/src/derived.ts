import type { Value } from '@vitalstream/columns';
import type { DerivedColumn } from '@vitalstream/declarations';
import { coded, oneOf, padded } from '@vitalstream/kinds';
import { chapterOf, CHAPTERS } from './chapters';
import { classifier } from './codes';
import { CAUSE, CAUSE_113, LEADING_CAUSE } from './columns';
import { CODES_OF_GROUPS } from './group-codes';
import { codesUnder, RANKABLE_CAUSES, RANKABLE_GROUPS } from './groups';
import { CAUSE_SETS } from './sets';

/** The ICD-10 codes of one of the 113 causes, or of a subtotal. */
export const codesOfGroup = (group: Value): string =>
  codesUnder(group)
    .flatMap((under) => CODES_OF_GROUPS[Number(under)] ?? [])
    .join(',');

const INTENTS = {
  unintentional: 'V01-X59, Y85-Y86',
  suicide: CAUSE_SETS.get('suicide')!.codes,
  homicide: CAUSE_SETS.get('homicide')!.codes,
  undetermined: 'Y10-Y34, Y87.2, Y89.9',
  legal: 'Y35-Y36, Y89.0-Y89.1',
};

const groupOfCode = classifier(
  Object.fromEntries(Object.entries(CODES_OF_GROUPS).map(([group, codes]) => [padded(Number(group), 3), codes])),
);
const rankedByCode = classifier(Object.fromEntries(RANKABLE_CAUSES.map(([code]) => [code, String(code)])));
const rankedByGroup = classifier(Object.fromEntries(RANKABLE_GROUPS.map((group) => [group, codesOfGroup(group)])));
const RANKED_ABOVE = new Map<Value, string>(
  RANKABLE_GROUPS.flatMap((ranked) => codesUnder(ranked).map((group) => [group, ranked] as const)),
);

/** A file's own group wins over the one that its code would have. */
function leadingCause(cause: Value, group: Value = null): Value | undefined {
  const ranked = rankedByCode(cause) || (group === null ? rankedByGroup(cause) : (RANKED_ABOVE.get(group) ?? null));
  if (ranked !== null) return ranked;
  // The causes that are ranked by their code lie in groups that are not, so only a full code rules them out.
  const mayBeRanked = group === null || RANKABLE_CAUSES.some(([code]) => groupOfCode(code) === group);
  return mayBeRanked ? rankedByCode(cause) : null;
}

/** What every table with a `cause` has. `storesGroups` says that its `cause_113` is NCHS's, which a file may lack. */
export function derivedFromCause(storesGroups: boolean): Record<string, DerivedColumn> {
  const from = ['cause'];
  const withGroup = storesGroups ? [...from, 'cause_113'] : from;
  return {
    cause_category: {
      ...CAUSE,
      title: 'Cause category',
      description: 'The first three characters of the underlying cause.',
      from,
      derive: (cause) => (cause === null ? undefined : String(cause).slice(0, 3)),
    },
    cause_chapter: {
      ...coded('Cause chapter', CHAPTERS, { description: 'The ICD-10 chapter of the underlying cause.' }),
      from,
      derive: (cause) => (cause === null ? undefined : chapterOf(cause)?.[0]),
    },
    cause_113: { ...CAUSE_113, from: withGroup, derive: (cause, group) => group ?? groupOfCode(cause) },
    leading_cause: {
      ...LEADING_CAUSE,
      description: 'The cause under which NCHS ranks the death; null for what it does not rank.',
      from: withGroup,
      derive: leadingCause,
    },
    intent: {
      ...oneOf('Intent', Object.keys(INTENTS), { description: 'Of an injury; null for other causes.' }),
      from,
      derive: classifier(INTENTS),
    },
  };
}
