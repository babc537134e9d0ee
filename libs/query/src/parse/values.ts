import { CAUSE_SETS, codeRanges, readCodeRange } from '@vitalstream/causes';
import type { Value } from '@vitalstream/columns';
import type { Column, Tables } from '@vitalstream/declarations';
import { Invalid } from '@vitalstream/errors';
import { ageIntervalOf } from '@vitalstream/kinds';
import { normaliseLabel } from '@vitalstream/values';
import { type Field, isNumeric, isOpenText } from '../fields';
import type { Filter, Range } from '../query';

/** What a parameter's text is read against. */
export interface Vocabulary extends Pick<Field, 'column' | 'isAge'> {
  tables: Tables;
  /** The values that are stored, whose labels it takes besides those that the column lists. */
  stored(): readonly Value[];
  takesNull: boolean;
}

type Named = Pick<Filter, 'values' | 'ranges'>;

/** The most commas that one label holds. */
const MAX_LABEL_PIECES = 8;
const NUMBER = /^-?\d+(?:\.\d+)?$/;
const YEAR_OR_MONTH = /^\d{4}(?:-(?:0[1-9]|1[0-2]))?$/;

const one = (value: Value): Named => ({ values: [value], ranges: [] });
const within = (range: Range | undefined): Named | undefined => range && { values: [], ranges: [range] };

/** An end may lie beyond what the column can hold, and that of a range of dates may be a year or a month. */
function readEnd(text: string, column: Column, isLast: boolean): Value | undefined {
  if (text === '') return null;
  if (column.type === 'date' && YEAR_OR_MONTH.test(text)) return isLast ? `${text}-99` : text;
  return (isNumeric(column) && NUMBER.test(text) ? Number(text) : column.parse(text, {})) ?? undefined;
}

function readRange(text: string, column: Column): Range | undefined {
  if (!isNumeric(column) && column.type !== 'date') return undefined;
  const ends = /^(.*?)\.\.(.*)$/.exec(text) ?? (isNumeric(column) ? /^([^-–]+)[-–](.+)$/.exec(text) : null);
  if (!ends) return undefined;
  const [first, last] = [readEnd(ends[1].trim(), column, false), readEnd(ends[2].trim(), column, true)];
  if (first === undefined || last === undefined || (first === null && last === null)) return undefined;
  return first === null || last === null || first <= last ? [first, last] : undefined;
}

function readAges(text: string, column: Column): Named | undefined {
  const open = text.endsWith('+') ? ageIntervalOf(text) : null;
  const range = open ? ([open[0], null] as const) : readRange(text, column);
  if (range) return range.every((end) => end === null || Number.isInteger(end)) ? within(range) : undefined;
  const age = column.parse(text, {});
  return age === null ? one(null) : age === undefined ? undefined : within([age, age]);
}

function readCauses(text: string): Named | undefined {
  const set = CAUSE_SETS.get(text.toLowerCase().replace(/[ _]/g, '-'));
  return set ? { values: set.alsoStored ?? [], ranges: codeRanges(set.codes) } : within(readCodeRange(text));
}

export function expected({ column, isAge }: Pick<Field, 'column' | 'isAge'>): string {
  const { choices, expects, icd10, type } = column;
  if (icd10) {
    return `an ICD-10 code such as C34, a range from low to high such as X40-X44, or one of the sets ${[...CAUSE_SETS.keys()].join(', ')}`;
  }
  if (isAge) return `${expects}, or a range from low to high such as 25..44, 85.. or ..17`;
  const listed = choices && choices.length <= 60 && !choices.every((choice) => expects.includes(String(choice)));
  const values = listed ? `${expects} (${choices.join(', ')})` : expects;
  if (type === 'date') return `${values}, or a range such as 2015-01-01..2015-06-30`;
  return isNumeric(column) ? `${values}, or a range from low to high, written first..last` : values;
}

function labelReader({ column, tables, stored }: Vocabulary): (label: string) => Value | undefined {
  const isOpen = isOpenText(column);
  const spelling = isOpen ? (text: string) => text.toLowerCase() : normaliseLabel;
  let labels: Map<string, Value> | undefined;
  const listLabels = () =>
    [...stored(), ...(column.labelled?.(tables) ?? []), ...(column.choices ?? [])].map(
      (value) => [spelling(column.label?.(value, tables) ?? String(value)), value] as const,
    );
  return (label) =>
    isOpen || /\p{L}/u.test(label) ? (labels ??= new Map(listLabels())).get(spelling(label)) : undefined;
}

/** The values and ranges in a parameter's text. Commas separate them, except inside a label such as "Korea, Republic of". */
export function readValues(parameter: string, text: string, vocabulary: Vocabulary): Named {
  const { column, isAge, takesNull } = vocabulary;
  const labelled = labelReader(vocabulary);
  const named = (value: Value | undefined) => {
    if (value === undefined) return undefined;
    return column.icd10 && value !== null ? within([value, value]) : one(value);
  };
  const readJoined = (joined: string) => {
    if (!isOpenText(column) && !/, +\p{L}/u.test(joined)) return undefined;
    return named(labelled(joined) ?? (column.label && column.parse(joined, {})) ?? undefined);
  };
  const readOne = (piece: string) => {
    if (piece.toLowerCase() === 'null') return one(null);
    if (isAge) return readAges(piece, column);
    const range = column.icd10 ? readCauses(piece) : within(readRange(piece, column));
    return range ?? named(column.parse(piece, {})) ?? named(labelled(piece));
  };
  const pieces = text.split(',');
  const all: Named[] = [];
  while (pieces.length > 0) {
    let length = Math.min(pieces.length, MAX_LABEL_PIECES);
    let found: Named | undefined;
    while (length > 1 && !(found = readJoined(pieces.slice(0, length).join(',').trim()))) length--;
    const piece = pieces.splice(0, length).join(',').trim();
    if (piece === '') continue;
    found ??= readOne(piece);
    if (!found || (found.values.includes(null) && !takesNull)) {
      throw new Invalid(`Parameter ${parameter} cannot be "${piece}": expected ${expected(vocabulary)}.`);
    }
    all.push(found);
  }
  return { values: all.flatMap(({ values }) => values), ranges: all.flatMap(({ ranges }) => ranges) };
}
