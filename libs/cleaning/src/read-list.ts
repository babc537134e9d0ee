import { type CodedVector, Dictionary, gather, joinLists, listAt } from '@vitalstream/columns';
import type { Column, Derivation } from '@vitalstream/declarations';
import type { Field } from '@vitalstream/scanner';
import { cleanText, type Conventions, isMissing } from '@vitalstream/values';
import { copyOf, type Parsed } from './memo';
import type { ReadColumn } from './read-column';

/** Items stand apart by spaces, commas, semicolons or bars, and may be written as a list of JSON or Python. */
const itemsIn = (text: string) => text.match(/[^\s,;|[\]"']+/g) ?? [];

/** What one field's text was read as. */
interface Part {
  /** Of its usable items, in the memo's dictionary. */
  ids: number[];
  unusable: boolean;
  implausible: boolean;
}

/** What a list column's texts were read as in earlier chunks. */
interface ListMemo {
  parts: Map<string, Part>;
  dictionary: Dictionary;
}

/** For all columns together. */
const MAX_MEMOISED = 100_000;
const memos = new Map<string, ListMemo>();

function memoNamed(name: string): ListMemo {
  const sizes = [...memos.values()].map(({ parts, dictionary }) => parts.size + dictionary.values.length);
  if (sizes.reduce((total, size) => total + size, 0) > MAX_MEMOISED) memos.clear();
  let memo = memos.get(name);
  if (!memo) {
    memos.set(name, (memo = { parts: new Map(), dictionary: new Dictionary() }));
    memo.dictionary.codeOf(null);
  }
  return memo;
}

function partOf(items: readonly Parsed[], { implausible }: Column, dictionary: Dictionary): Part {
  const known = items.filter((item) => item !== undefined && item !== null);
  return {
    ids: known.map((item) => dictionary.codeOf(item)),
    unusable: items.includes(undefined),
    implausible: implausible !== undefined && known.some(implausible.test),
  };
}

function idsOf(parts: readonly Part[]): { starts: Uint32Array; ids: Uint32Array } {
  const starts = new Uint32Array(parts.length + 1);
  const ids: number[] = [];
  for (let part = 0; part < parts.length; part++) {
    for (const id of parts[part].ids) ids.push(id);
    starts[part + 1] = ids.length;
  }
  return { starts, ids: new Uint32Array(ids) };
}

/** Reads a list column from the filled slots of each row. `first` is the column that the derivation is `including`. */
export function readList(
  column: Column,
  { split = itemsIn, read = ([text = ''], conventions) => column.parse(text, conventions) }: Derivation,
  { texts, codes, offsets: bounds = new Uint32Array(1) }: Field,
  { conventions, memoName, first }: { conventions: Conventions; memoName: string; first?: CodedVector },
): ReadColumn {
  const { parts: known, dictionary } = memoNamed(memoName);
  const readPart = (text: string) => {
    const cleaned = cleanText(text);
    const items = isMissing(cleaned) ? [] : split(cleaned).map((item) => read([item], conventions));
    const part = partOf(items, column, dictionary);
    known.set(text, part);
    return part;
  };
  const parts = texts.map((text) => known.get(text) ?? readPart(copyOf(text)));
  const { starts, ids } = idsOf(parts);
  const length = bounds.length - 1;
  const firsts = new Uint32Array(length);
  // Where nothing at all is listed, the first values alone would pass for whole lists.
  if (first && ids.length > 0)
    gather(new Uint32Array(first.values.map((value) => dictionary.codeOf(value))), first.codes, firsts);
  const vector = joinLists({ values: dictionary.values, firsts, bounds, parts: codes, starts, ids });

  const codesAt = (row: number) => Array.from(codes.subarray(bounds[row], bounds[row + 1]));
  const rowsWhere = (test: (row: number) => boolean) => Array.from(firsts.keys()).filter(test);
  const rowsWith = (fault: 'unusable' | 'implausible') =>
    parts.some((part) => part[fault]) ? rowsWhere((row) => codesAt(row).some((code) => parts[code][fault])) : [];
  return {
    vector,
    unusable: rowsWith('unusable'),
    implausible: rowsWith('implausible'),
    missing: column.required ? rowsWhere((row) => listAt(vector, row).length === 0) : [],
    textAt: (row) =>
      codesAt(row)
        .map((code) => cleanText(texts[code]))
        .join(' '),
  };
}
