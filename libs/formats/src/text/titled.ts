import type { Layout, Table } from '@vitalstream/declarations';
import { Refusal } from '@vitalstream/errors';
import type { ByteSource } from '@vitalstream/scanner';
import { normalise } from '@vitalstream/values';
import { fromPieces, piecesOf } from '../bytes';
import { convertedTable, recordOf } from '../converted/rows';
import { about, type Found } from '../found';
import { inMebibytes, LIMITS } from '../limits';
import { split } from './delimited';
import { decoded, type Head } from './head';

const SEPARATORS = ['\t', ';', '|', ','];
const PIECE_BYTES = 2 ** 16;
/** Titles and headers of this kind are short, and longer lines are not worth splitting. */
const LONGEST_HEADER = 1000;

const wordsOf = (line: string) => line.split(/[\s,;|"]+/).filter(Boolean);
const headingsIn = (line: string) => (line.length > LONGEST_HEADER ? '' : wordsOf(line).map(normalise).join(' '));

/** Splits at runs of spaces, unless a spreadsheet has put a separator between all the headings. */
function splitterFor(header: string): { separator?: string; fieldsOf(line: string): string[] } {
  const separator = SEPARATORS.find((each) => header.split(each).length >= wordsOf(header).length);
  return { separator, fieldsOf: (line) => (separator ? (split(line, separator) ?? [line]) : line.trim().split(/\s+/)) };
}

async function* linesOf(source: ByteSource): AsyncGenerator<string[]> {
  let rest = '';
  for await (const piece of piecesOf(source, PIECE_BYTES)) {
    // A CR at the very end waits, as its LF may be in the next piece.
    const lines = (rest + piece.toString('latin1')).split(/\r\n|\n|\r(?!$)/);
    rest = lines.pop() ?? '';
    if (rest.length > LIMITS.statementBytes) {
      throw new Refusal(`A line is over ${inMebibytes(LIMITS.statementBytes)}, which is the limit.`, 'over-limit');
    }
    yield lines;
  }
  yield [rest.trimEnd()];
}

function placesOf({ fields }: Layout, header: readonly string[]) {
  const names = header.map(normalise);
  const places = Object.entries(fields).map(
    ([field, spellings]) =>
      [field, { index: names.findIndex((name) => spellings.map(normalise).includes(name)) }] as const,
  );
  return Object.fromEntries(places.filter(([, { index }]) => index >= 0));
}

/**
 * The table of a text that only its title explains, if it has such a header. Without a known title it is passed over;
 * but where it has ordinary separators, `asDelimited` may first take it for another table.
 */
export function findTitled(head: Head, tables: readonly Table[], asDelimited: () => Found): Found {
  const { path } = head;
  const lines = head.lines(LIMITS.titleLines + 1);
  const layouts = tables.flatMap((table) =>
    table.layouts.flatMap((layout) => (layout.titled ? { table, layout, titled: layout.titled } : [])),
  );
  const familyOf = (text: string) => {
    const headings = headingsIn(text);
    return layouts.filter(({ titled }) => titled.header.test(headings));
  };
  const line = lines.find(({ text }) => familyOf(text).length > 0);
  if (!line) return asDelimited();

  const family = familyOf(line.text);
  const { separator, fieldsOf } = splitterFor(line.text);
  const titles = lines.slice(0, lines.indexOf(line)).map(({ text }) => wordsOf(decoded(text)).join(' '));
  for (const { table, layout, titled } of family) {
    const given = titles.map((title) => titled.read(title)).findLast(Boolean);
    if (!given) continue;
    const header = [...Object.keys(given), ...fieldsOf(line.text)];
    const fields = placesOf(layout, header);
    if (!layout.requires.flat().every((field) => field in fields)) continue;
    let { number } = line;
    const recordFor = (text: string) => {
      number++;
      // Rows under a second title would count for the first one's country, or as its kind of number.
      if (
        /[a-z]{3}/i.test(text) &&
        (titled.header.test(headingsIn(text)) || family.some((each) => each.titled.read(wordsOf(text).join(' '))))
      ) {
        throw new Refusal(about(path, `Line ${number} starts a second table. Load each file by itself.`));
      }
      return /[^\s,;|"]/.test(text) ? recordOf([String(number), ...Object.values(given), ...fieldsOf(text)]) : '';
    };
    const records = async function* () {
      for await (const texts of linesOf(head.from(line.next))) yield Buffer.from(texts.map(recordFor).join(''));
    };
    const found = convertedTable(path, { table, layout, fields }, { header, numbered: true }, fromPieces(records()));
    return { ...found, above: head.upTo(line.next) };
  }
  const found = separator ? asDelimited() : undefined;
  return found && !('why' in found) ? found : { path, why: family[0].titled.otherwise, nearness: 1 };
}
