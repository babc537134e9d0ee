import type { CodedVector, ListVector, PlainVector } from '../frame';

/** A filter, already decided for each value of a vector's dictionary. A list passes if any of its items does. */
export interface RowTest {
  vector: CodedVector | ListVector;
  /** 1 or 0 for each of `vector.values`. */
  passes: Uint8Array;
  /** Keeps the other rows: of a list, those of which no item passes. */
  negated?: boolean;
}

/** Something to group by. By a list, a row counts once under each distinct group of its items. */
export interface GroupKey {
  vector: CodedVector | ListVector;
  /** The group of each of `vector.values`. Large gaps between the groups' numbers cost time. */
  groups: Uint32Array;
  /** A list counts only under the highest of its items' groups, which makes one verdict of theirs. */
  highest?: boolean;
}

/** Which of `length` rows to count, and by what. */
export interface Counting {
  length: number;
  tests: readonly RowTest[];
  keys: readonly GroupKey[];
  /** What each row counts as, in place of 1. It may be a fraction; a missing weight is 0. */
  weight?: CodedVector | PlainVector;
  /** Is told how many combinations there are so far, where they could fill the memory. It throws to end the count. */
  checkGroups?(groups: number): void;
}

/** One entry for each combination of groups that a kept row has, even if it weighs 0, in no particular order. */
export interface GroupCounts {
  /** For each key, the group of each combination. */
  groups: Uint32Array[];
  counts: Float64Array;
}

/** A key as the kernel takes it. */
export interface SizedKey extends Omit<GroupKey, 'highest'> {
  /** One more than its highest group. */
  size: number;
  /** Whether a row counts under each group of its list. */
  spreads: boolean;
}
