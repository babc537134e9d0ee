import type { Analysis, Column, Dataset, Output, Remarks } from '@vitalstream/declarations';
import { isSuppressed, suppress } from '@vitalstream/query';
import type { SavedAnswer } from './analysis-filters';

/** An analysis's output, before it is sorted and cut. */
type Computed = Output & { columns: Record<string, Column> };

/** A number that stands alone, unlike those in X42, ICD-10, 25-34, a date or a file's name. */
const FIGURE = /(?<![\w.:]|\w-)\d+(?:[,.]\d+)*(?![\w-]|\.\w)/g;
const YEAR = /^(19|20)\d\d$/;
const JUST_ONE = /(?<![\d,.])1 (death|victim|certificate|row|value)\b( is| has| was)?/g;
const PLURALS: Record<string, string> = { ' is': ' are', ' has': ' have', ' was': ' were' };

export const isPublic = ({ smallCells }: Dataset, { needs, uses = [] }: Analysis) =>
  needs.length > 0 && [...needs, ...uses].every((table) => smallCells?.publicTables?.includes(table));

/** The column of a row's count, if the data set says what each of the other columns gives away. */
function countColumnOf({ smallCells = {} }: Dataset, columns: Analysis['columns']): string | undefined {
  const { counts = [], groups = [], ofRow = [], ofOtherRows = [] } = smallCells;
  const others = Object.keys(columns).filter((name) => ![...groups, ...ofRow, ...ofOtherRows].includes(name));
  return others.length === 1 && counts.includes(others[0]) ? others[0] : undefined;
}

/** Whether an analysis is about individuals or, under `--min-cell`, cannot be suppressed. */
export function needsToken(dataset: Dataset, analysis: Analysis, minCell?: number): boolean {
  if (dataset.personal || analysis.personal) return true;
  return minCell !== undefined && !isPublic(dataset, analysis) && !countColumnOf(dataset, analysis.columns);
}

/**
 * Sentences with "…" for each figure but a year. Large ones go too, as a total less the rows that are shown is a
 * suppressed count. So does the singular, which would say that the count is 1.
 */
export function withoutFigures(sentences: readonly string[]): string[] {
  const shown = sentences.map((sentence) =>
    sentence
      .replace(JUST_ONE, (_, noun: string, verb = '') => `… ${noun}s${PLURALS[verb] ?? ''}`)
      .replace(FIGURE, (figure) => (YEAR.test(figure) ? figure : '…')),
  );
  return [...new Set(shown)];
}

export const remarksWithoutFigures = ({ notes = [], cautions = [] }: Remarks) => ({
  notes: withoutFigures(notes),
  cautions: withoutFigures(cautions),
});

/** A saved query's remarks. Its rows are suppressed as the analysis's output. */
export function suppressSaved(answer: SavedAnswer, minCell: number): SavedAnswer {
  const shown = Object.entries(answer.leftOut).map(([column, count]) => [
    column,
    isSuppressed(count, minCell) ? null : count,
  ]);
  return { ...answer, ...remarksWithoutFigures(answer), leftOut: Object.fromEntries(shown) };
}

/** What a caller without the token may see of an output. Whatever is not known to be safe is left out. */
export function suppressOutput(dataset: Dataset, output: Computed, minCell: number): Computed {
  const count = countColumnOf(dataset, output.columns);
  if (!count) throw new Error(`The smallCells of ${dataset.id} do not list every column of this analysis.`);
  const { groups = [], ofOtherRows = [] } = dataset.smallCells ?? {};
  const withheld = ofOtherRows.filter((name) => Object.hasOwn(output.columns, name));
  const blanks = Object.fromEntries(withheld.map((name) => [name, null]));
  // Even without their counts, the groups of a selection of one would tell that person's age, city and so on.
  const largest = output.rows.reduce((most, row) => Math.max(most, Number(row[count] ?? 0)), 0);
  const isTooFew = isSuppressed(largest, minCell);
  const rows = isTooFew ? [] : output.rows.map((row) => ({ ...row, ...blanks }));
  const { notes, cautions } = remarksWithoutFigures(output);
  if (isTooFew) cautions.push(`No count of this selection reaches ${minCell}, so its rows are suppressed.`);
  if (withheld.length > 0 && rows.length > 0)
    cautions.push(`Withheld, as it would give suppressed counts away: ${withheld.join(', ')}.`);
  const { columns, leftOut } = output;
  return suppress({ columns, rows, unsuppressed: groups, notes, cautions, leftOut }, minCell, count);
}
