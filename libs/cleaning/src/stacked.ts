// A file stacked from years or versions has a column under several names. Each row takes the one that it fills, and is
// read by the rules of the layout which that name belongs to.
import {
  type Column,
  type Derivation,
  fieldOfKey,
  findLayout,
  type Layout,
  type Table,
} from '@vitalstream/declarations';
import type { Reading } from '@vitalstream/formats';
import { type Conventions, isMissing } from '@vitalstream/values';

type Texts = readonly (string | undefined)[];

/** One of the layouts that a file's rows may be in, with the file's keys for each of its fields, best first. */
export interface Part {
  layout: Layout;
  keys: Map<string, string[]>;
}

/** The file's own layout comes first. */
export function partsOf(table: Table, reading: Reading): Part[] {
  const parts = new Map([[reading.layout, new Map<string, string[]>()]]);
  for (const key of Object.keys(reading.fields)) {
    const { layout = reading.layout, field } = fieldOfKey(key);
    const keys = parts.get(layout) ?? new Map<string, string[]>();
    parts.set(layout, keys.set(field, [...(keys.get(field) ?? []), key]));
  }
  return [...parts].map(([id, keys]) => ({ layout: findLayout(table, id), keys }));
}

/** What reads some fields of one part: a derivation or a scope. */
export interface Reader<T> {
  rule: T;
  /** For each field that the rule reads, the file's keys. */
  keys: string[][];
}

export const readerOf = <T extends { from: readonly string[] }>(rule: T, { keys }: Part): Reader<T> => ({
  rule,
  keys: rule.from.map((field) => keys.get(field) ?? []),
});

const isFilled = (text: string | undefined) => text !== undefined && !isMissing(text);

/** All the readers' fields in one list, and how to get each reader's own texts from theirs. */
export function joined<T>(readers: readonly Reader<T>[]) {
  const from = readers.flatMap(({ keys }) => keys.flat());
  const ownTexts = (texts: Texts) =>
    readers.map(({ rule, keys }) => {
      const own = keys.map((names) => {
        const candidates = names.map((name) => texts[from.indexOf(name)]);
        return candidates.find(isFilled) ?? candidates[0];
      });
      return { rule, texts: own, filled: own.filter(isFilled).length };
    });
  return { from, ownTexts };
}

/** Whether one rule reads each field under one name, as in any file that is not stacked. */
const isSingle = <T extends { from: readonly string[] }>([{ rule, keys }, ...others]: readonly Reader<T>[]) =>
  others.length === 0 && keys.every((names, place) => names.every((name) => name === rule.from[place]));

const readBy = (column: Column, rule: Derivation, texts: Texts, conventions: Conventions) =>
  rule.read ? rule.read(texts, conventions) : column.parse(texts.find((text) => text !== undefined) ?? '', conventions);

/** Tells the rows that give a column two values under two of its names. `texts` are those of `from`. */
export interface Disagreement {
  from: readonly string[];
  test(texts: Texts, conventions: Conventions): boolean;
}

export function disagreementOf(column: Column, readers: readonly Reader<Derivation>[]): Disagreement | undefined {
  if (isSingle(readers) || column.list) return undefined;
  const { from } = joined(readers);
  // Each rule is read with its fields' best names, then with their second names, and so on.
  const readings = readers.flatMap(({ rule, keys }) =>
    Array.from({ length: Math.max(...keys.map(({ length }) => length)) }, (_, rank) => ({
      rule,
      places: keys.map((names) => from.indexOf(names[rank] ?? names[0])),
    })),
  );
  return {
    from,
    test(all, conventions) {
      const values = readings.map(({ rule, places }) => {
        const texts = places.map((place) => all[place]);
        return texts.some(isFilled) ? readBy(column, rule, texts, conventions) : null;
      });
      return new Set(values.filter((value) => value !== null && value !== undefined)).size > 1;
    },
  };
}

/** One derivation in place of several: a row takes the first of them that finds a value in fields which it fills. */
export function firstFilled(column: Column, readers: readonly Reader<Derivation>[]): Derivation {
  const [{ rule: first }] = readers;
  if (isSingle(readers)) return first;
  const { from, ownTexts } = joined(readers);
  if (column.list) return { ...first, from };
  return {
    from,
    expects: first.expects,
    read(all, conventions) {
      const candidates = ownTexts(all);
      const read = ({ rule, texts }: (typeof candidates)[number]) => readBy(column, rule, texts, conventions);
      for (const candidate of candidates.filter(({ filled }) => filled > 0)) {
        const value = read(candidate);
        if (value !== null) return value;
      }
      return candidates.some(({ filled }) => filled > 0) ? null : read(candidates[0]);
    },
  };
}
