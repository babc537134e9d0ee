import type { Counts, Result } from '@vitalstream/contract';
import { Invalid } from '@vitalstream/errors';
import { csvOf, DEMO_NOTE, headerOf } from '@vitalstream/results';
import { someOf } from '@vitalstream/values';
import { printable, printJson, printTable, shown } from './print';
import type { Format } from './program';

type Answer = Counts | Result;

/** The parameters of a command, which are written as in an address. */
export function pairsOf(parameters: readonly string[]): [name: string, text: string][] {
  return parameters.map((text) => {
    const match = /^([^=]+)=(.*)$/s.exec(text);
    if (!match) throw new Invalid(`A parameter is written name=value, such as year=2015, not "${text}".`);
    if (match[1] === 'format') throw new Invalid('Give the format with --format.');
    return [match[1], match[2]];
  });
}

const notesOf = ({ missing, notes, cautions }: Answer) => [
  ...(missing.length > 0 ? [`Still to be loaded: ${missing.join(', ')}.`] : []),
  ...notes.filter((note) => !cautions?.includes(note)).map((note) => `Note: ${printable(note)}`),
];

function printRows(answer: Answer): void {
  const fields = headerOf(answer);
  const columns = fields.map((field) => answer.columns.find(({ name }) => name === field));
  const isNumeric = (at: number) => /integer|number/.test(columns[at]?.type ?? '');
  const isYear = (field: string) => /(^|_)year$|^(from|to)$/.test(field);
  const cell = (row: Answer['rows'][number], field: string, at: number) => {
    if (row[field] !== null || !columns[at]) return shown(row[field], { isYear: isYear(field) });
    if (field === 'age_to' || field === 'age_label') return '';
    return row.suppressed === true && at >= fields.indexOf('count') ? '(suppressed)' : '(missing)';
  };
  // The columns before the first figure say what a row is about.
  const keys = fields.findIndex(
    (field, at) => isNumeric(at) && !columns[at]?.label && !isYear(field) && !/^(age|age_to|week)$/.test(field),
  );
  printTable(
    fields.map((field, at) => printable(field) + (columns[at]?.unit ? `\n(${printable(columns[at].unit)})` : '')),
    answer.rows.map((row) => fields.map((field, at) => cell(row, field, at))),
    isNumeric,
    Math.max(0, keys),
  );
}

/** Cautions go to standard error in every format, so that a redirected answer doesn't hide them. */
export async function printAnswer(answer: Answer, format: Format | 'parquet'): Promise<void> {
  if (format === 'table') {
    console.log(printable(answer.title));
    printRows(answer);
    if (answer.total > answer.rows.length) {
      console.log(`${answer.rows.length} of ${shown(answer.total)} rows. Add limit=${answer.total} for all.`);
    }
    for (const [name, value] of Object.entries(answer.summary ?? {})) {
      // A trend's points are for charts, and would fill the screen.
      if (name !== 'points') console.log(`${name}: ${printable(JSON.stringify(value) ?? '')}`);
    }
    for (const note of notesOf(answer)) console.log(note);
    // A table that is saved to a file must not pass for real figures.
    if (!process.stdout.isTTY && answer.notes.includes(DEMO_NOTE)) console.log(DEMO_NOTE);
    if (answer.sources.length > 0) console.log(`Sources: ${printable(someOf(answer.sources))}`);
  } else if (format === 'json') {
    printJson(answer);
  } else {
    if (format === 'csv') process.stdout.write(csvOf(answer));
    else
      for await (const bytes of (await import('@vitalstream/questions')).parquetOfAnswer(answer))
        process.stdout.write(bytes);
    for (const note of notesOf(answer)) console.error(note);
  }
  // A server of an earlier release sends none.
  for (const caution of answer.cautions ?? []) console.error(`Caution: ${printable(caution)}`);
}
