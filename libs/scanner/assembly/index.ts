// The kernel reads the usual records of one chunk, and stops at any other. src/kernel.ts is its only caller.
import { Column } from './column';
import { Slots } from './slots';
import { Splitter } from './splitter';

/** Zeros on both sides of the text, so that whole blocks can be loaded. */
const MARGIN: usize = 64;

let text: usize = 0;
let textEnd: usize = 0;
let maxRows: usize = 0;
let columns: usize = 0;
let columnCount: usize = 0;
let splitter = changetype<Splitter>(0);
let rows: u32 = 0;
let lines: usize = 0;

const columnAt = (index: usize): Column => load<Column>(columns + index * 8);
const slotsAt = (index: usize): Slots | null => load<Slots | null>(columns + index * 8, 4);

/** Forgets the last chunk, and returns where to put the next one's bytes. */
export function begin(length: usize, rowLimit: usize, wanted: usize): usize {
  heap.reset();
  text = heap.alloc(length + 2 * MARGIN) + MARGIN;
  textEnd = text + length;
  memory.fill(text - MARGIN, 0, MARGIN);
  memory.fill(textEnd, 0, MARGIN);
  maxRows = rowLimit;
  lines = heap.alloc(maxRows * 4);
  columns = heap.alloc(wanted * 8);
  columnCount = rows = 0;
  return text;
}

/** Returns where to put the outline. */
export function expect(separator: u8, fields: usize, minLength: usize, outlineBytes: usize, outlineFrom: usize): usize {
  const outline = heap.alloc(outlineBytes + 1);
  store<u8>(outline + outlineBytes, 0);
  splitter = new Splitter(separator, fields, minLength, outline, outlineFrom);
  return outline;
}

export function want(field: usize, from: usize, to: usize, numeric: bool): void {
  store<Column>(columns + columnCount * 8, new Column(field, from, to, numeric, maxRows));
  store<usize>(columns + columnCount++ * 8, 0, 4);
}

/** A call of `wantSlot` for each of them follows. */
export function wantSlots(count: usize): void {
  const column = new Column(0, 0, 0, false, maxRows * count);
  store<Column>(columns + columnCount * 8, column);
  store<Slots>(columns + columnCount++ * 8, new Slots(column, count, maxRows), 4);
}

export function wantSlot(field: usize, from: usize, to: usize): void {
  const slots = slotsAt(columnCount - 1);
  if (slots) slots.addPlace(field, from, to);
}

/** Reads from a record's start, and returns the start of the first record that it leaves to the caller. */
export function scan(position: usize, line: u32): usize {
  splitter.position = text + position;
  splitter.line = line;
  let base: usize;
  do {
    base = splitter.position;
    const found = splitter.split(textEnd, lines + rows * 4);
    for (let index: usize = 0; found && index < columnCount; index++) {
      const slots = slotsAt(index);
      if (slots) slots.addBatch(base, rows, found);
      else columnAt(index).addBatch(base, rows, found);
    }
    rows += found;
  } while (splitter.position > base);
  return base - text;
}

/** Adds a row that the caller has split. A call of `addValue` for each column, or each of its slots, follows. */
export function addRow(line: u32): void {
  store<u32>(lines + rows++ * 4, line);
}

export function addValue(column: usize, slot: usize, start: usize, end: usize): void {
  const slots = slotsAt(column);
  if (slots) slots.add(rows - 1, slot, text + start, text + end);
  else columnAt(column).add(rows - 1, text + start, text + end);
}

export function currentLine(): u32 {
  return splitter.line;
}

export function rowCount(): u32 {
  return rows;
}

export function rowLines(): usize {
  return lines;
}

export function distinctIn(column: usize): u32 {
  return columnAt(column).dictionary.size;
}

export function packValues(column: usize): usize {
  return columnAt(column).dictionary.pack();
}

export function codeCount(column: usize): u32 {
  const slots = slotsAt(column);
  return slots ? slots.filled : rows;
}

export function offsetsOf(column: usize): usize {
  const slots = slotsAt(column);
  return slots ? slots.offsets : 0;
}

export function packCodes(column: usize, width: u32): usize {
  columnAt(column).narrow(codeCount(column), width);
  return columnAt(column).codes;
}

export function numbersOf(column: usize): usize {
  return columnAt(column).numbers;
}
