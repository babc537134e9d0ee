import { type Frame, take, trim, type Value, vectorOf } from '@vitalstream/columns';
import type { Spread } from '@vitalstream/declarations';
import type { Field } from '@vitalstream/scanner';
import { cleanText, conventionsOfColumn } from '@vitalstream/values';
import type { Chunk } from './clean-chunk';
import { distinctTexts } from './distinct-texts';

/** Cells are rounded one by one, and so may miss their total by a little. */
const ROUNDING = 0.001;

/** The rows of the table that a chunk's wide rows give, each with the wide row that it comes from. */
export interface LongRows {
  sourceRows: Uint32Array;
  columns: Frame['columns'];
}

/** Reads the cells of the rows that are still accepted, and rejects the rows in which one is unusable. */
export function spreadCells({ plan, reading, fields, length, fates }: Chunk, spread: Spread): LongRows {
  const { number, by, from = [], total, omitsZero } = spread;
  const column = plan.table.columns[number];
  const conventions = conventionsOfColumn(number, reading.conventions);
  const parsed = new Map<string, ReturnType<typeof parse>>();
  function parse(name: string) {
    const { texts, codes }: Pick<Field, 'texts' | 'codes'> = fields.get(name) ?? {
      texts: [''],
      codes: new Uint8Array(length),
    };
    const values = texts.map((text) => column.parse(cleanText(text), conventions));
    return { name, values, codes, textAt: (row: number) => cleanText(texts[codes[row]]) };
  }
  const fieldNamed = (name: string) => parsed.get(name) ?? parsed.set(name, parse(name)).get(name)!;

  const shapes = distinctTexts(
    from.map((name) => fields.get(name)),
    length,
  );
  const cellsOfShape = shapes.keys.map((_, code) =>
    spread.cells(shapes.textsOf(code))?.map(([name, label]) => ({
      field: fieldNamed(name),
      label,
      keepsZero: !omitsZero?.(label),
    })),
  );
  const totals = total === undefined ? undefined : fieldNamed(total);

  const [sourceRows, labels, numbers]: [number[], Value[], Value[]] = [[], [], []];
  for (let row = 0; row < length; row++) {
    if (!fates.accepted[row]) continue;
    const cells = cellsOfShape[shapes.codes[row]];
    if (!cells) {
      fates.reject(row, from[0], shapes.textsOf(shapes.codes[row]).join(' '), `${from.join(' or ')} is unknown`);
      continue;
    }
    const start = numbers.length;
    let sum = 0;
    let empty: ReturnType<typeof parse> | undefined;
    for (const { field, label, keepsZero } of cells) {
      const value = field.values[field.codes[row]];
      if (value === undefined) {
        fates.reject(row, field.name, field.textAt(row), `${number} is unusable: expected ${column.expects}`);
      } else if (value === null && totals) empty ??= field;
      else if (value !== 0 || keepsZero) {
        sum += Number(value);
        sourceRows.push(row);
        labels.push(label);
        numbers.push(value);
      }
    }
    const stated = totals?.values[totals.codes[row]];
    if (empty && !(typeof stated === 'number' && Math.abs(stated - sum) <= ROUNDING * stated)) {
      fates.reject(row, empty.name, '', `a cell is empty, and the others do not add up to ${total}`);
    }
    if (!fates.accepted[row]) sourceRows.length = labels.length = numbers.length = start;
  }
  return {
    sourceRows: Uint32Array.from(sourceRows),
    columns: { [by]: vectorOf(labels), [number]: vectorOf(numbers) },
  };
}

/** Repeats the `wide` rows' own columns beside each of their cells. */
export function lengthened(wide: Frame, { sourceRows, columns }: LongRows): Frame {
  return { length: sourceRows.length, columns: { ...trim(take(wide, sourceRows)).columns, ...columns } };
}
