import { Dictionary, type Value } from '@vitalstream/columns';
import type { Verdict } from '../judge';
import type { Filter } from '../query';

/** A numbering with more meanings than this is not kept, and an owner keeps at most so many numberings. */
const MAX_MEANINGS = 20_000;
const MAX_NUMBERINGS = 64;
const MAX_FILTERS = 8;

/** What each value of a dictionary means, as an index into `meanings`. */
export interface Numbered {
  groups: Uint32Array;
  /** Those of other dictionaries too. It grows, and is the same array for as long as its indexes hold. */
  meanings: readonly Value[];
}

interface Numbering {
  dictionary: Dictionary;
  groups: WeakMap<readonly Value[], Uint32Array>;
}

const numberings = new WeakMap<object, Map<string, Numbering>>();

/**
 * Numbers the meanings of a dictionary's values alike for all of a table's segments, and remembers them, so that a cached
 * segment costs nothing for its thousands of causes. With its `owner`, a table or a field, `name` stands for `meaningOf`.
 */
export function numberMeanings(
  owner: object,
  name: string,
  values: readonly Value[],
  meaningOf: (value: Value) => Value,
): Numbered {
  const named = numberings.get(owner) ?? new Map<string, Numbering>();
  const numbering = named.get(name) ?? { dictionary: new Dictionary(), groups: new WeakMap() };
  const { dictionary } = numbering;
  let groups = numbering.groups.get(values);
  if (!groups) {
    groups = new Uint32Array(values.map((value) => dictionary.codeOf(meaningOf(value))));
    numbering.groups.set(values, groups);
    if (named.size >= MAX_NUMBERINGS) named.clear();
    if (dictionary.values.length > MAX_MEANINGS) named.delete(name);
    else numberings.set(owner, named.set(name, numbering));
  }
  return { groups, meanings: dictionary.values };
}

/** For a numbering's meanings, the verdicts of its latest filters. Each task brings a copy of its filter, hence the text. */
const verdictsOn = new WeakMap<readonly Value[], Map<string, Verdict[]>>();

/** A filter's verdict on each value of a numbered dictionary. What an earlier segment had is not judged again. */
export function judgeMeanings(
  filter: Filter,
  { groups, meanings }: Numbered,
  judge: (meaning: Value) => Verdict,
): Uint8Array {
  // Numbers go as text, since JSON would write an infinite one as null.
  const text = JSON.stringify(filter, (_, value) => (typeof value === 'number' ? String(value) : value));
  const byFilter = verdictsOn.get(meanings) ?? new Map<string, Verdict[]>();
  const known = byFilter.get(text) ?? [];
  if (byFilter.size >= MAX_FILTERS) byFilter.clear();
  verdictsOn.set(meanings, byFilter.set(text, known));
  while (known.length < meanings.length) known.push(judge(meanings[known.length]));
  const verdicts = new Uint8Array(groups.length);
  for (let code = 0; code < groups.length; code++) verdicts[code] = known[groups[code]];
  return verdicts;
}
