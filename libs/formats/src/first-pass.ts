import { setImmediate as letOthersRun } from 'node:timers/promises';
import { fieldOfKey } from '@vitalstream/declarations';
import { Refusal } from '@vitalstream/errors';
import { type ByteSource, cutChunks, readRecords } from '@vitalstream/scanner';
import {
  cleanText,
  type Conventions,
  DATE_ORDERS,
  DateOrderSurvey,
  type DecimalMark,
  DecimalMarkSurvey,
  MinusOneSurvey,
} from '@vitalstream/values';
import { about, type FoundTable } from './found';
import { howToState } from './options';
import { RepeatsSurvey } from './repeats';
import { CodePageSurvey } from './text/code-page';
import { TotalsSurvey } from './totals';
import type { Member } from './types';

/** Small enough to be surveyed in a few milliseconds. */
const CHUNK_BYTES = 2 ** 17;

const SWAPPED_DATES =
  'A spreadsheet has swapped day and month: it converted every date with a day up to 12, and left the others as text. ' +
  'Load the file as it was downloaded, or import it into the spreadsheet again with its dates as text.';

/** The file's fields from which a column comes. */
function fieldsOf(column: string, { layout, fields }: FoundTable): string[] {
  if (layout.reshape || layout.spread?.number === column) return Object.keys(fields);
  const from = layout.columns?.[column]?.from ?? [column];
  return Object.keys(fields).filter((key) => from.includes(fieldOfKey(key).field));
}

/** Works out what a member's header does not show: its code page, its conventions, and whether its rows are totals or repeated. */
export class FirstPass {
  private readonly codePage = new CodePageSurvey();
  private readonly dateOrder = new DateOrderSurvey();
  private readonly minusOne = new MinusOneSurvey();
  /** By column. */
  private readonly decimalMarks = new Map<string, DecimalMarkSurvey>();
  private readonly surveyed: { field: string; survey: { add(text: string): void } }[] = [];
  private readonly totals: TotalsSurvey;
  private readonly repeats: RepeatsSurvey;

  constructor(
    private readonly found: FoundTable,
    private readonly stated: Conventions,
  ) {
    for (const [name, { convention, usuallyWhole }] of Object.entries(found.table.columns)) {
      if (!convention) continue;
      const survey = convention === 'decimalMark' ? new DecimalMarkSurvey(usuallyWhole) : this[convention];
      if (survey instanceof DecimalMarkSurvey) this.decimalMarks.set(name, survey);
      this.surveyed.push(...fieldsOf(name, found).map((field) => ({ field, survey })));
    }
    this.totals = new TotalsSurvey(found);
    this.repeats = new RepeatsSurvey(found);
  }

  /** The large tables are not read twice: their start is enough to show a code page, or what -1 means. */
  get needsAll(): boolean {
    return (
      this.totals.needsAll ||
      this.repeats.needsAll ||
      Object.values(this.found.table.columns).some(({ convention }) => convention && convention !== 'minusOne')
    );
  }

  glanceAt(bytes: Uint8Array): void {
    this.codePage.add(bytes);
    this.surveyConventions(bytes);
    this.totals.add(bytes);
    this.repeats.add(bytes);
  }

  async readAll(body: ByteSource): Promise<void> {
    for await (const chunk of cutChunks(body, this.found.dialect, CHUNK_BYTES, (bytes) => new Uint8Array(bytes))) {
      this.glanceAt(chunk);
      await letOthersRun();
    }
  }

  /** Undefined for UTF-8. */
  findCodePage(): Promise<string | undefined> {
    return this.codePage.finding();
  }

  /** Why the member cannot be loaded, if it is a summary of a table of individuals. */
  explainTotals(): string | undefined {
    return this.totals.explain();
  }

  /** A publisher's file never repeats a row, and is refused if it does. A user's may leave out what tells two apart. */
  checkRepeats(): Member['notices'] {
    const { finding } = this.repeats;
    if (!finding) return undefined;
    const { text, example } = finding;
    if (this.found.table.spec)
      return [{ text: `${text} Their people are added up. If that counts them twice, remove those rows.`, example }];
    const advice = 'They would count twice. Remove them, or load the file as it was downloaded.';
    throw new Refusal(about(this.found.path, `${text} ${advice}`), 'bad-values', example);
  }

  /** Refuses where values depend on a convention that the member does not show. */
  findConventions(fileName: string): Conventions {
    // A convention that changes no value is left out, or the same rows would pass for other content.
    return {
      ...this.findDateOrder(fileName),
      ...this.findDecimalMarks(fileName),
      ...(this.minusOne.showsTrue && { minusOneIsTrue: true }),
    };
  }

  private surveyConventions(bytes: Uint8Array): void {
    if (this.surveyed.length === 0) return;
    const requests = this.surveyed.map(({ field }) => this.found.fields[field]);
    const { fields } = readRecords(bytes, this.found.dialect, requests);
    fields.forEach(({ texts }, place) => texts.forEach((text) => this.surveyed[place].survey.add(cleanText(text))));
  }

  private findDateOrder(fileName: string): Conventions {
    // No stated order mends a swap, as the converted dates no longer depend on one.
    if (this.dateOrder.showsSwap) throw this.refusal(SWAPPED_DATES);
    const dateOrder = this.dateOrder.matters ? (this.stated.dateOrder ?? this.dateOrder.finding()) : undefined;
    if (dateOrder !== 'unclear' && dateOrder !== 'mixed') return dateOrder ? { dateOrder } : {};
    const problem =
      dateOrder === 'unclear'
        ? 'The dates do not show the order of day, month and year.'
        : 'Some dates are day-first and others month-first. Mend them, or say which order is right.';
    throw this.refusal(`${problem} ${howToState('date_order', DATE_ORDERS, fileName)}`);
  }

  private findDecimalMarks(fileName: string): Conventions {
    const { dialect } = this.found;
    // Where commas separate fields, points are the custom. Workbooks and dumps, converted to such text, know no other.
    const pointIsCustom = dialect.kind === 'delimited' && dialect.separator === ',';
    const decimalMarks: Record<string, DecimalMark> = {};
    for (const [column, survey] of this.decimalMarks) {
      if (!survey.matters) continue;
      const mark = this.stated.decimalMark ?? survey.finding([...this.decimalMarks.values()], pointIsCustom);
      if (mark === 'unclear' || mark === 'mixed') {
        const cause = mark === 'mixed' ? 'the file uses both decimal marks' : 'no other shows the decimal mark';
        const advice = howToState('decimal_mark', ['comma', 'point'], fileName);
        throw this.refusal(
          `In ${column}, a number such as 1.234 or 1,234 could be read in two ways, as ${cause}. ${advice}`,
        );
      }
      decimalMarks[column] = mark;
    }
    const [decimalMark, other] = new Set(Object.values(decimalMarks));
    if (other) return { decimalMarks };
    return decimalMark ? { decimalMark } : {};
  }

  private refusal(problem: string): Refusal {
    return new Refusal(about(this.found.path, problem));
  }
}
