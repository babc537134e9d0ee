import { allocateCodes, type CodedVector, type Codes, Dictionary, type ListVector } from '@vitalstream/columns';
import type { Column, Derivation } from '@vitalstream/declarations';
import type { Field } from '@vitalstream/scanner';
import { cleanText, type Conventions, isMissing } from '@vitalstream/values';
import type { Parsed } from './memo';
import type { ReadColumn } from './read-column';

/** Items stand apart by spaces, commas, semicolons or bars, and may be written as a list of JSON or Python. */
const itemsIn = (text: string) => text.match(/[^\s,;|[\]"']+/g) ?? [];

/** For all columns together. */
const MAX_MEMOISED = 100_000;
const memos = new Map<string, Map<string, Parsed[]>>();

/** What a column's texts were read as in earlier chunks. */
function memoNamed(name: string): Map<string, Parsed[]> {
  if ([...memos.values()].reduce((texts, memo) => texts + memo.size, 0) > MAX_MEMOISED) memos.clear();
  let memo = memos.get(name);
  if (!memo) memos.set(name, (memo = new Map()));
  return memo;
}

/** The codes of each text's items, end to end, and where each text's start. */
interface ItemCodes {
  codes: number[];
  starts: number[];
}

function codeItems(lists: readonly (readonly Parsed[])[], dictionary: Dictionary): ItemCodes {
  const coded: ItemCodes = { codes: [], starts: [0] };
  for (const list of lists) {
    for (const item of list) if (item !== undefined && item !== null) coded.codes.push(dictionary.codeOf(item));
    coded.starts.push(coded.codes.length);
  }
  return coded;
}

function countItems(texts: Codes, { starts }: ItemCodes): number {
  let count = 0;
  for (let at = 0; at < texts.length; at++) count += starts[texts[at] + 1] - starts[texts[at]];
  return count;
}

/** Each row's `first` value and then the items of its texts, without repeats. */
function joinItems(texts: Codes, bounds: Uint32Array, parsed: readonly Parsed[][], first?: CodedVector): ListVector {
  const dictionary = new Dictionary();
  const listed = codeItems(parsed, dictionary);
  // Where nothing at all is listed, the first values alone would pass for whole lists.
  const head = listed.codes.length > 0 ? first : undefined;
  const headCodes = head?.values.map((value) => (value === null ? -1 : dictionary.codeOf(value))) ?? [];
  const length = bounds.length - 1;
  const items = allocateCodes(dictionary.values.length + 1, length + countItems(texts, listed));
  const offsets = new Uint32Array(length + 1);
  const lastRowWith = new Int32Array(dictionary.values.length).fill(-1);
  const { codes, starts } = listed;
  let end = 0;
  for (let row = 0; row < length; row++) {
    const headCode = head ? headCodes[head.codes[row]] : -1;
    if (headCode >= 0) lastRowWith[(items[end++] = headCode)] = row;
    for (let slot = bounds[row]; slot < bounds[row + 1]; slot++) {
      for (let at = starts[texts[slot]]; at < starts[texts[slot] + 1]; at++) {
        items[end] = codes[at];
        end += Number(lastRowWith[codes[at]] !== row);
        lastRowWith[codes[at]] = row;
      }
    }
    if (end === offsets[row]) items[end++] = dictionary.codeOf(null);
    offsets[row + 1] = end;
  }
  return { values: dictionary.values, items: items.subarray(0, end), offsets };
}

/** Reads a list column from the filled slots of each row. `first` is the column that the derivation is `including`. */
export function readList(
  column: Column,
  { split = itemsIn, read = ([text = ''], conventions) => column.parse(text, conventions) }: Derivation,
  { texts, codes, offsets: bounds = new Uint32Array(1) }: Field,
  { conventions, memoName, first }: { conventions: Conventions; memoName: string; first?: CodedVector },
): ReadColumn {
  const memo = memoNamed(memoName);
  const parsed = texts.map((text) => {
    let items = memo.get(text);
    if (items) return items;
    // A slice of a string keeps the whole alive, and a copy does not.
    const copy = ` ${text}`.slice(1);
    const cleaned = cleanText(copy);
    items = isMissing(cleaned) ? [] : split(cleaned).map((item) => read([item], conventions));
    memo.set(copy, items);
    return items;
  });
  const slotsOf = (row: number) => Array.from(codes.subarray(bounds[row], bounds[row + 1]));
  const rowsWith = (test: (item: Parsed) => boolean) => {
    const has = parsed.map((items) => items.some(test));
    if (!has.includes(true)) return [];
    return Array.from(bounds.subarray(1).keys()).filter((row) => slotsOf(row).some((code) => has[code]));
  };
  const vector = joinItems(codes, bounds, parsed, first);
  const { implausible, required } = column;
  const isEmpty = (row: number) => vector.values[vector.items[vector.offsets[row]]] === null;
  return {
    vector,
    unusable: rowsWith((item) => item === undefined),
    implausible: implausible ? rowsWith((item) => item != null && implausible.test(item)) : [],
    missing: required ? Array.from(bounds.subarray(1).keys()).filter(isEmpty) : [],
    textAt: (row) =>
      slotsOf(row)
        .map((code) => cleanText(texts[code]))
        .join(' '),
  };
}
