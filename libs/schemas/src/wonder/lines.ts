import { setImmediate as letOthersRun } from 'node:timers/promises';
import { Refusal } from '@vitalstream/errors';
import type { UnknownTable } from '@vitalstream/formats';
import { readRecords } from '@vitalstream/scanner';
import { cleanText } from '@vitalstream/values';
import { TABLE_LIMITS } from '../limits';
import type { WonderHeader } from './header';

export interface Row {
  line: number;
  /** Undefined for a row that has too few or too many. */
  cells?: string[];
  /** Of such a row. */
  text?: string;
}

const SECOND_HEADER = /^\W*Notes\b.*\bCode\b.*\bDeaths\b/i;

/** Tells an export's rows from the lines of its footer, which have text under `Notes`. Sorting may have mixed them. */
export async function readLines(source: UnknownTable, header: WonderHeader) {
  const { dialect, offset } = source;
  const requests = source.header.map((_, place) => ({ index: offset + place }));
  const rows: Row[] = [];
  const footer: { line: number; text: string }[] = [];
  let linesBefore = dialect.kind === 'delimited' && dialect.numbered ? undefined : source.firstLine;
  let bytes = 0;
  for await (const chunk of source.chunks()) {
    if ((bytes += chunk.length) > TABLE_LIMITS.wonderBytes)
      throw new Refusal(
        `An export of CDC WONDER may have up to ${TABLE_LIMITS.wonderBytes >> 20} MiB. Split it.`,
        'over-limit',
      );
    const { length, fields, broken, lineOf, lines } = readRecords(chunk, dialect, requests);
    const texts = fields.map((field) => field.texts.map(cleanText));
    for (let row = 0; row < length; row++) {
      const line = (linesBefore ?? 0) + lineOf(row);
      const cells = fields.map(({ codes }, place) => texts[place][codes[row]]);
      const isRow = /^(?:|total|NA)$/i.test(cells[header.notes]) || /^(?:\d+|suppressed)$/i.test(cells[header.deaths]);
      const filled = cells.slice(header.notes).filter((cell) => cell && cell !== 'NA');
      if (!isRow) footer.push({ line, text: filled.join(', ') });
      else if (filled.length > 0) rows.push({ line, cells });
    }
    for (const { line: within, value } of broken) {
      const line = (linesBefore ?? 0) + within;
      if (/^(?:""|"?Total"?)?[\t,;|]/.test(value)) rows.push({ line, text: value });
      else footer.push({ line, text: value.replace(/^"|"?\s*$/g, '').replaceAll('""', '"') });
    }
    if (linesBefore !== undefined) linesBefore += lines;
    await letOthersRun();
  }
  const byLine = (a: { line: number }, b: { line: number }) => a.line - b.line;
  const said = footer.sort(byLine).map(({ text }) => text);
  if (said.some((text) => SECOND_HEADER.test(text)) || said.filter((text) => text.startsWith('Dataset:')).length > 1)
    throw new Refusal('It holds several exports of CDC WONDER, one below another. Drop each as a file of its own.');
  return { rows: rows.sort(byLine), footer: said };
}
