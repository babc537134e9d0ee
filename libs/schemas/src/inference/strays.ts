// Lines that people leave around a sheet's rows, and that have the width of a row: units, sums, notes, a second table.
import { Refusal } from '@vitalstream/errors';
import type { UnknownTable } from '@vitalstream/formats';
import { readRecords } from '@vitalstream/scanner';
import { cleanText, isMissing, isTotalWord, parseDate, parseNumber } from '@vitalstream/values';
import { isPlaceholder } from '../compile/words';
import type { Stray, TableSpec } from '../table-spec';

/** A larger file was hardly finished by hand, and is not read to its end for this. */
export const MAX_HANDMADE_BYTES = 8 * 2 ** 20;
/** How many rows are looked at, at each end of a file. */
const EDGE_ROWS = 200;
const MAX_NOTES = 20;
const FEWEST_ROWS = 3;
const FEWEST_WORDS_OF_A_NOTE = 3;
const ROUNDING = 1e-9;

interface Row {
  cells: string[];
  followsBlank: boolean;
}

/** A row that may be a stray, by the one cell that marks it. */
interface Suspect {
  place: number;
  text: string;
  kind: Stray['kind'];
}

const isFilled = (text: string) => !isMissing(text);
const isFigure = (text: string) =>
  (parseNumber(text) ?? parseDate(text, { dateOrder: 'dmy' }) ?? parseDate(text)) !== undefined;
const isValue = (text: string) => isFilled(text) && !isPlaceholder(text) && !isTotalWord(text);
const wordsIn = (text: string) => text.split(/\s+/).length;

/** The first or the last rows of a chunk, without blank ones. */
function rowsAt(edge: 'start' | 'end', chunk: Uint8Array, { header, dialect, offset }: UnknownTable): Row[] {
  const requests = header.map((_, place) => ({ index: offset + place }));
  const { fields, length, lineOf } = readRecords(chunk, dialect, requests);
  const from = edge === 'start' ? 0 : Math.max(0, length - EDGE_ROWS);
  const rows: Row[] = [];
  let lastLine = Infinity;
  for (let row = from; row < Math.min(length, from + EDGE_ROWS); row++) {
    const cells = fields.map(({ texts, codes }) => cleanText(texts[codes[row]]));
    if (cells.every((text) => text === '')) continue;
    rows.push({ cells, followsBlank: lineOf(row) > lastLine + 1 });
    lastLine = lineOf(row);
  }
  return rows;
}

/** The rows at a file's start and, unless it is large, at its end. */
async function edgesOf(source: UnknownTable): Promise<{ head: Row[]; tail: Row[] }> {
  let head: Row[] | undefined;
  let lastChunks: Uint8Array[] = [];
  let bytes = 0;
  for await (const chunk of source.chunks()) {
    head ??= rowsAt('start', chunk, source);
    if ((bytes += chunk.length) > MAX_HANDMADE_BYTES) return { head, tail: [] };
    lastChunks = [...lastChunks.slice(-1), chunk];
  }
  return { head: head ?? [], tail: head ? rowsAt('end', Buffer.concat(lastChunks), source) : [] };
}

/** Whether a column has values in these rows, and all are numbers or dates. */
function holdsFigures(rows: readonly Row[], place: number): boolean {
  const values = rows.map(({ cells }) => cells[place]).filter(isValue);
  return values.length >= FEWEST_ROWS && values.every(isFigure);
}

/** The places in which a row without any figure has a word of its own, where the `others` have figures. */
function wordsOverFigures({ cells }: Row, others: readonly Row[]): number[] {
  if (cells.some(isFigure)) return [];
  const places = [...cells.keys()].filter((place) => isValue(cells[place]) && holdsFigures(others, place));
  return new Set(places.map((place) => cells[place])).size === places.length ? places : [];
}

/** A line of units or labels under the header. One word beside a name, as in `Alpine,pending`, may be a true row. */
function secondHeader([first, ...others]: readonly Row[]): Suspect[] {
  const places = first ? wordsOverFigures(first, others) : [];
  if (places.length === 0 || (places.length === 1 && first.cells.filter(isFilled).length > 1)) return [];
  return [{ place: places[0], text: first.cells[places[0]], kind: 'units' }];
}

function checkOneTable(rows: readonly Row[]): void {
  const isHeader = (row: Row, at: number) =>
    row.followsBlank &&
    row.cells.filter(isFilled).length > 1 &&
    rows[at + 1]?.cells.some(isFigure) &&
    wordsOverFigures(row, rows.slice(0, at)).length > 0;
  const header = rows.find(isHeader);
  if (!header) return;
  throw new Refusal(
    'A second table starts below a blank line, and its rows would count in the first. Save each table as a file of its own.',
    'unreadable',
    `Its header is: ${header.cells.filter(isFilled).join(', ').slice(0, 100)}.`,
  );
}

/** The last rows, if each is a lone phrase that is unlike the values of its column. */
function closingNotes(rows: readonly Row[]): Suspect[] {
  const isLone = ({ cells }: Row) => cells.filter(isFilled).length === 1;
  const body = rows.slice(0, rows.findLastIndex((row) => !isLone(row)) + 1);
  const lone = rows.slice(body.length);
  if (body.length === 0 || body.some(isLone) || lone.length > MAX_NOTES) return [];
  return lone.flatMap(({ cells, followsBlank }): Suspect[] => {
    const place = cells.findIndex(isFilled);
    const text = cells[place];
    const usualWords = Math.max(...body.map((row) => wordsIn(row.cells[place])));
    const isProse = wordsIn(text) >= FEWEST_WORDS_OF_A_NOTE && (followsBlank || wordsIn(text) > usualWords);
    const isOdd = isValue(text) && !isFigure(text) && holdsFigures(body, place);
    return isProse || isOdd ? [{ place, text, kind: 'note' }] : [];
  });
}

/** The numbers of the last row, if it lacks the name that every other row has, as a spreadsheet's AutoSum leaves it. */
function closingSums(rows: readonly Row[]): Suspect[] {
  const last = rows.findLastIndex(({ cells }) => cells.some(isFigure));
  const others = rows.slice(0, last);
  const cells = rows[last]?.cells ?? [];
  const lacksName = cells.some((text, place) => text === '' && others.every((row) => row.cells[place] !== ''));
  // A row that says Total is kept, and draws a caution.
  if (others.length < FEWEST_ROWS || !lacksName || cells.some(isTotalWord)) return [];
  return cells.flatMap((text, place): Suspect[] => (parseNumber(text) ? [{ place, text, kind: 'sum' }] : []));
}

/** Holds the suspects against the whole file: a stray's text stands only once in its column, and a sum is one. */
async function confirmed(suspects: readonly Suspect[], source: UnknownTable): Promise<Suspect[]> {
  const requests = suspects.map(({ place }) => ({ index: source.offset + place }));
  const seen = suspects.map(() => ({ times: 0, sums: { '.': 0, ',': 0 } }));
  for await (const chunk of source.chunks()) {
    const { fields, length } = readRecords(chunk, source.dialect, requests);
    fields.forEach(({ texts, codes }, at) => {
      const counts = new Uint32Array(texts.length);
      for (let row = 0; row < length; row++) counts[codes[row]]++;
      texts.map(cleanText).forEach((text, code) => {
        if (text === suspects[at].text) seen[at].times += counts[code];
        else if (suspects[at].kind === 'sum')
          for (const decimalMark of ['.', ','] as const)
            seen[at].sums[decimalMark] += counts[code] * (parseNumber(text, { decimalMark }) ?? 0);
      });
    });
  }
  const isSum = (text: string, sums: Record<'.' | ',', number>) =>
    (['.', ','] as const).some(
      (decimalMark) => Math.abs(sums[decimalMark] / Number(parseNumber(text, { decimalMark })) - 1) < ROUNDING,
    );
  return suspects.filter(
    ({ text, kind }, at) => seen[at].times === 1 && (kind !== 'sum' || isSum(text, seen[at].sums)),
  );
}

/** The lines among a file's rows that are none. It refuses a file that has a second table below the first. */
export async function findStrays({ fields }: TableSpec, source: UnknownTable): Promise<Stray[]> {
  const { head, tail } = await edgesOf(source);
  const isRow = ({ cells }: Row) => cells.some((text, place) => text !== cleanText(source.header[place]));
  const [first, last] = [head, tail].map((rows) => rows.filter(isRow));
  const units = secondHeader(first);
  const withoutUnits = (rows: Row[]) =>
    rows.filter((row) => !units.some(({ place, text }) => row.cells[place] === text));
  checkOneTable(withoutUnits(first));
  checkOneTable(withoutUnits(last));
  const ending = withoutUnits(last);
  const suspects = [...units, ...closingSums(ending), ...closingNotes(ending)];
  const strays = suspects.length > 0 ? await confirmed(suspects, source) : [];
  const sum = strays.find(({ kind }) => kind === 'sum');
  return strays
    .filter((stray) => stray.kind !== 'sum' || stray === sum)
    .map(({ place, text, kind }) => ({ field: fields[place].name, text, kind }));
}
