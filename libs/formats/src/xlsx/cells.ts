import { Refusal } from '@vitalstream/errors';
import { dateOfSerial } from '@vitalstream/values';
import type { ZipEntry } from '../containers/zip';
import { inMebibytes, LIMITS } from '../limits';
import { parseWhole } from './xml';

type Look = 'date' | 'percent' | 'number';

/** What a workbook's cells refer to. */
export interface CellContext {
  texts: string[];
  /** How each style shows a number. */
  looks: Look[];
  countsFrom1904: boolean;
  /** A library wrote it, and left its formulas to the spreadsheet that opens it. */
  awaitsCalculation: boolean;
}

export interface Cell {
  type?: string;
  style?: string;
  value?: string;
  hasFormula?: boolean;
}

const DAYS_FROM_1900_TO_1904 = 1462;
const SERIAL_OF_YEAR_10000 = 2_958_466;
/** A spreadsheet shows no more; further digits are the noise of binary fractions. */
const SIGNIFICANT_DIGITS = 15;
/** What holding one more text or style costs, roughly. */
const BYTES_PER_ITEM = 32;

/** Gathers the runs of a rich text, without their phonetic guides. */
export class RichText {
  private text = '';
  private isPhonetic = false;

  open(name: string): void {
    if (name === 'rPh') this.isPhonetic = true;
  }

  close(name: string, text: string): void {
    if (name === 'rPh') this.isPhonetic = false;
    if (name === 't' && !this.isPhonetic) this.text += text;
    if (this.text.length > LIMITS.statementBytes) throw new Error('a text is too long');
  }

  take(): string {
    const { text } = this;
    this.text = '';
    return text.replace(/_x([\da-f]{4})_/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  }
}

/** Counts what is kept of a part, and refuses when that is too much. */
export function budget(): (text?: string) => void {
  let bytes = 0;
  return (text = '') => {
    bytes += BYTES_PER_ITEM + text.length;
    if (bytes <= LIMITS.heldBytes) return;
    throw new Refusal(
      `The workbook's texts are over ${inMebibytes(LIMITS.heldBytes)}, which is the limit. Save it as CSV.`,
      'over-limit',
    );
  };
}

export async function readSharedTexts(entry: ZipEntry | undefined): Promise<string[]> {
  const texts: string[] = [];
  const richText = new RichText();
  const spend = budget();
  await parseWhole(entry, {
    open: (name) => richText.open(name),
    close(name, text) {
      richText.close(name, text);
      if (name !== 'si') return;
      // A copy, as a slice would keep the whole piece of XML around it alive.
      texts.push(Buffer.from(richText.take()).toString());
      spend(texts.at(-1));
    },
  });
  return texts;
}

function lookOf(id: number, format: string | undefined): Look {
  if (format === undefined) {
    const isDate = (id >= 14 && id <= 17) || id === 22 || (id >= 27 && id <= 31) || id === 36 || (id >= 50 && id <= 58);
    return isDate ? 'date' : id === 9 || id === 10 ? 'percent' : 'number';
  }
  const codes = format.slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '');
  return /[dy]/i.test(codes.replace(/general|standard/gi, '')) ? 'date' : codes.includes('%') ? 'percent' : 'number';
}

export async function readLooks(entry: ZipEntry | undefined): Promise<Look[]> {
  const formats = new Map<number, string | undefined>();
  const looks: Look[] = [];
  const spend = budget();
  let inCellStyles = false;
  await parseWhole(entry, {
    open(name, { numFmtId, formatCode }) {
      spend(formatCode);
      const id = Number(numFmtId ?? 0);
      if (name === 'numFmt') formats.set(id, formatCode);
      if (name === 'cellXfs') inCellStyles = true;
      if (name === 'xf' && inCellStyles) looks.push(lookOf(id, formats.get(id)));
    },
    close(name) {
      if (name === 'cellXfs') inCellStyles = false;
    },
  });
  return looks;
}

/** Libraries that cannot calculate write no result, an empty one, or 0. Only a text can really be empty. */
export function isUncalculated({ hasFormula, type, value }: Cell, { awaitsCalculation }: CellContext): boolean {
  if (!hasFormula) return false;
  return value === undefined || (value === '' && type !== 'str') || (value === '0' && awaitsCalculation);
}

const shown = (number: number) => String(Number(number.toPrecision(SIGNIFICANT_DIGITS)));

/** A cell as the text that a CSV file would hold: a date in ISO, and a percentage as the sheet shows it. */
export function textOf(
  { type = 'n', style = '0', value = '' }: Cell,
  { texts, looks, countsFrom1904 }: CellContext,
): string {
  if (value === '') return '';
  if (type === 's') {
    const text = texts[Number(value)];
    if (text === undefined) throw new Error('a cell refers to a text that it lacks');
    return text;
  }
  if (type === 'b') return value === '0' || value === 'false' ? 'FALSE' : 'TRUE';
  const number = Number(value);
  if (type !== 'n' || !Number.isFinite(number)) return value;
  const look = looks[Number(style)];
  const serial = number + (countsFrom1904 ? DAYS_FROM_1900_TO_1904 : 0);
  if (look === 'date' && serial >= 0 && serial < SERIAL_OF_YEAR_10000) return dateOfSerial(serial);
  if (look === 'percent') return `${shown(number * 100)}%`;
  return /e/i.test(value) || value.length > SIGNIFICANT_DIGITS ? String(number) : value;
}
