import { type Frame, type Groups, type Value, valueAt, vectorIn } from '@vitalstream/columns';
import { isPopulation, type Table } from '@vitalstream/declarations';
import { Refusal } from '@vitalstream/errors';
import { counted } from '@vitalstream/values';
import { shorten } from './fates';
import type { Finding } from './tally';
import type { Notice } from './verdict';

const shown = (value: Value) => (value === null ? 'missing' : shorten(String(value)));

/** The rows that differ from the first row of their key, which counts in their place. `groups` are by the key. */
export function conflictsIn(table: Table, frame: Frame, { ids, firsts }: Groups): Finding | undefined {
  const { key = [] } = table;
  const others = Object.entries(frame.columns).filter(([name]) => !key.includes(name));
  if (others.length === 0 || firsts.length === frame.length) return undefined;
  let conflicts: Finding | undefined;
  for (let row = 0; row < frame.length; row++) {
    const first = firsts[ids[row]];
    const differing = first !== row && others.find(([, vector]) => valueAt(vector, row) !== valueAt(vector, first));
    if (!differing) continue;
    if (!conflicts) {
      const [name, vector] = differing;
      const where = key.map((part) => `${part} ${shown(valueAt(vectorIn(frame, part), row))}`).join(', ');
      const [kept, dropped] = [first, row].map((each) => shown(valueAt(vector, each)));
      conflicts = {
        count: 0,
        example: `for ${where}, ${name} is ${kept} in the first row and ${dropped} in a later one`,
      };
    }
    conflicts.count++;
  }
  return conflicts;
}

/** What to say of the conflicts in a load's shards. A population is refused, as any choice could make every rate wrong. */
export function warningsOfConflicts(table: Table, ofShards: readonly (Finding | undefined)[]): Notice[] {
  const found = ofShards.filter((finding) => finding !== undefined);
  if (found.length === 0) return [];
  const rows = counted(
    found.reduce((sum, { count }) => sum + count, 0),
    'row',
  );
  const problem = `${rows} with the same key (${table.key?.join(', ')}) as an earlier row, but different values`;
  if (isPopulation(table))
    throw new Refusal(
      `The file has ${problem}. Keep one population for each key.`,
      'bad-values',
      `For example, ${found[0].example}.`,
    );
  return [
    { text: `Left out: ${problem}. The first row of each key counts.`, example: `For example, ${found[0].example}.` },
  ];
}
