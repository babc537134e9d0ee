import { allocateCodes, copyInto } from '@vitalstream/columns';
import { KERNEL } from './kernel.generated';
import { LF, QUOTE, type RecordSpan } from './record';
import { fieldTexts } from './text';
import type { Dialect, Field, FieldRequest, SlotsRequest } from './types';

/** What assembly/index.ts exports. */
interface Exports {
  memory: WebAssembly.Memory;
  begin(length: number, rowLimit: number, wanted: number): number;
  expect(separator: number, fields: number, minLength: number, outlineBytes: number, outlineFrom: number): number;
  want(field: number, from: number, to: number, numeric: boolean): void;
  wantSlots(count: number): void;
  wantSlot(field: number, from: number, to: number): void;
  scan(position: number, line: number): number;
  addRow(line: number): void;
  addValue(column: number, slot: number, start: number, end: number): void;
  currentLine(): number;
  rowCount(): number;
  rowLines(): number;
  distinctIn(column: number): number;
  packValues(column: number): number;
  codeCount(column: number): number;
  offsetsOf(column: number): number;
  packCodes(column: number, width: number): number;
  numbersOf(column: number): number;
}

const CODES_OF_WIDTH = { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array };
type Width = keyof typeof CODES_OF_WIDTH;

let instance: Exports | undefined;

function instantiate(): Exports {
  const seed = BigInt(Math.floor(Math.random() * 2 ** 53));
  const module = new WebAssembly.Module(Buffer.from(KERNEL, 'base64'));
  const imports = { dictionary: { seed: new WebAssembly.Global({ value: 'i64' }, seed) } };
  return new WebAssembly.Instance(module, imports).exports as unknown as Exports;
}

function layoutOf(dialect: Dialect) {
  if (dialect.kind === 'fixed') return { separator: LF, fields: 1, minLength: dialect.minLength, outline: '', from: 0 };
  const from = dialect.numbered ? 1 : 0;
  const outline = dialect.header
    .slice(from)
    .join('')
    .replaceAll(dialect.separator, '')
    .replace(/[^!#-\x7f]/g, '');
  return { separator: dialect.separator.charCodeAt(0), fields: dialect.header.length, minLength: 0, outline, from };
}

/** A field, and for a fixed-width line, which is one field, the bytes of it. */
type Place = [field: number, from: number, to: number];

function placesOf(request: FieldRequest | SlotsRequest): Place[] {
  if ('slots' in request) return request.slots.flatMap(placesOf);
  return ['index' in request ? [request.index, 0, 0] : [0, request.start, request.end]];
}

/** One chunk in the kernel's memory, and the rows found in it so far. A thread has one at a time. */
export class Scan {
  private readonly kernel = (instance ??= instantiate());
  private readonly textAt: number;
  private readonly places: Place[][];

  constructor(
    chunk: Buffer,
    private readonly dialect: Dialect,
    private readonly requests: (FieldRequest | SlotsRequest)[],
  ) {
    const { kernel } = this;
    const { separator, fields, minLength, outline, from } = layoutOf(dialect);
    const shortestRow = Math.max(fields, minLength + 1, 2);
    this.textAt = kernel.begin(chunk.length, Math.floor(chunk.length / shortestRow) + 1, requests.length);
    const outlineAt = kernel.expect(separator, fields, minLength, outline.length, from);
    this.places = requests.map(placesOf);
    for (const [field] of this.places.flat()) {
      if (!(field >= 0 && field < fields)) throw new RangeError(`A record of ${fields} fields has no index ${field}.`);
    }
    requests.forEach((request, column) => {
      const places = this.places[column];
      if (!('slots' in request)) return kernel.want(...places[0], request.numeric ?? false);
      kernel.wantSlots(places.length);
      for (const place of places) kernel.wantSlot(...place);
    });
    const memory = Buffer.from(kernel.memory.buffer);
    copyInto(memory, this.textAt, chunk);
    memory.write(outline, outlineAt, 'latin1');
  }

  /** Adds the usual rows from a record's start on, and returns the start of the first other record. */
  addUsualRows(position: number, line: number): { position: number; line: number } {
    return { position: this.kernel.scan(position, line), line: this.kernel.currentLine() };
  }

  addRow({ bounds, escapes }: RecordSpan, line: number): void {
    // In the kernel's copy, an escaped quote becomes a doubled one.
    if (escapes) for (const at of escapes) new Uint8Array(this.kernel.memory.buffer)[this.textAt + at] = QUOTE;
    this.kernel.addRow(line);
    this.places.forEach((places, column) => {
      places.forEach(([field], slot) => this.kernel.addValue(column, slot, bounds[2 * field], bounds[2 * field + 1]));
    });
  }

  finish(): { rowLines: Uint32Array; fields: Field[] } {
    const { kernel } = this;
    const rows = kernel.rowCount();
    // Packing may grow the memory, which detaches every view of it, so it comes first.
    const packed = this.requests.map((_, column) => kernel.packValues(column));
    const { buffer } = kernel.memory;
    const fields = this.requests.map((request, column): Field => {
      const ends = new Uint32Array(buffer, packed[column], kernel.distinctIn(column));
      const values = Buffer.from(buffer, ends.byteOffset + ends.byteLength, ends.at(-1) ?? 0);
      const width = allocateCodes(ends.length, 0).BYTES_PER_ELEMENT as Width;
      // Spreading the texts would unpack them.
      return Object.assign(fieldTexts(values, ends, this.dialect), {
        codes: new CODES_OF_WIDTH[width](buffer, kernel.packCodes(column, width), kernel.codeCount(column)),
        ...('slots' in request && { offsets: new Uint32Array(buffer, kernel.offsetsOf(column), rows + 1) }),
        ...('numeric' in request &&
          request.numeric && { numbers: new Float64Array(buffer, kernel.numbersOf(column), rows) }),
      });
    });
    return { rowLines: new Uint32Array(buffer, kernel.rowLines(), rows), fields };
  }
}
