import { coded, type Frame, isList, isPlain, vectorIn } from '../frame';
import { countBy, trim } from '../group';
import { type Conditions, testOf, where } from '../select';
import { countGroups } from './count-groups';

/** The summary that `countBy` gives of the rows that `where` keeps, in another order. Over many rows, it is much faster. */
export function countWhere(frame: Frame, conditions: Conditions, by: readonly string[]): Frame {
  // `countGroups` would count a list under each of its items, and a summary keeps it whole.
  if (by.some((name) => isList(vectorIn(frame, name)))) return countBy(where(frame, conditions, by), by);
  const tests = Object.entries(conditions).flatMap(([name, condition]) => {
    if (!condition) return [];
    const stored = vectorIn(frame, name);
    const [vector, test] = [isPlain(stored) ? coded(stored) : stored, testOf(condition)];
    return { vector, passes: Uint8Array.from(vector.values, (value) => Number(test(value))) };
  });
  const vectors = by.map((name) => coded(vectorIn(frame, name)));
  const keys = vectors.map((vector) => ({ vector, groups: Uint32Array.from(vector.values.keys()) }));
  const weight = frame.weights && { numbers: frame.weights };
  const { groups, counts } = countGroups({ length: frame.length, tests, keys, weight });
  const columns = by.map((name, at) => [name, { values: vectors[at].values, codes: groups[at] }]);
  return trim({ length: counts.length, columns: Object.fromEntries(columns), weights: counts });
}
