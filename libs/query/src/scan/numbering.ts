import { Dictionary, type Value } from '@vitalstream/columns';

/** A numbering with more meanings than this is not kept, and an owner keeps at most so many numberings. */
const MAX_MEANINGS = 20_000;
const MAX_NUMBERINGS = 64;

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
    numbering.groups.set(
      values,
      (groups = new Uint32Array(values.map((value) => dictionary.codeOf(meaningOf(value))))),
    );
    if (named.size >= MAX_NUMBERINGS) named.clear();
    if (dictionary.values.length > MAX_MEANINGS) named.delete(name);
    else numberings.set(owner, named.set(name, numbering));
  }
  return { groups, meanings: dictionary.values };
}
