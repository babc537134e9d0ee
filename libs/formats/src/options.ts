import { Refusal } from '@vitalstream/errors';
import { type Conventions, DATE_ORDERS } from '@vitalstream/values';
import { quoted } from './found';

const OPTIONS = new Map<string, Conventions>([
  ...DATE_ORDERS.map((dateOrder) => [`date_order=${dateOrder}`, { dateOrder }] as const),
  ['decimal_mark=comma', { decimalMark: ',' }],
  ['decimal_mark=point', { decimalMark: '.' }],
]);

/** What a user states about a file. */
export interface FileOptions extends Conventions {
  /** The user's table that it is loaded into. */
  table?: string;
  /** The year of its rows, if they have none. */
  year?: number;
}

function optionOf(option: string): FileOptions | undefined {
  if (/^year=(?:1[5-9]|2[01])\d\d$/.test(option)) return { year: Number(option.slice('year='.length)) };
  return /^table=./.test(option) ? { table: option.slice('table='.length) } : OPTIONS.get(option);
}

/** A file's options, from lines of `key=value` among blank lines and `#` comments, each in its usual spelling. */
export function listOptions(text: string): string[] {
  // Windows saves such a file with a BOM, which trimming removes, or as UTF-16, which leaves NULs and a mangled BOM.
  const lines = text.replace(/[\0\ufffd]/g, '').split(/[\r\n]+/);
  return lines.flatMap((line) => {
    const written = line.replace(/#.*/, '').trim().toLowerCase();
    const [, table] = /^table\s*=\s*(.*)$/.exec(written) ?? [];
    const option = table === undefined ? written.replace(/\s/g, '').replaceAll('-', '_') : `table=${table}`;
    if (option && !optionOf(option)) {
      const known = [...OPTIONS.keys(), 'table=NAME', 'year=2017'];
      throw new Refusal(`The option ${quoted(line.trim())} is unknown. Use ${known.join(', ')}.`);
    }
    return option || [];
  });
}

export const parseOptions = (text: string): FileOptions => Object.assign({}, ...listOptions(text).map(optionOf));

/** Tells a user the three ways to state an option. */
export function howToState(key: string, [example, ...others]: readonly string[], fileName: string): string {
  const flag = `--${key.replace('_', '-')} ${example}`;
  return `State it as ${key}=${example} (or ${others.join(' or ')}): as a parameter of the upload, with ${flag}, or as a line in a file ${quoted(`${fileName}.options`)} beside it.`;
}
