import { Refusal } from '@vitalstream/errors';
import { howToState } from '@vitalstream/formats';
import { type Conventions, DATE_ORDERS, type DateOrder, type DecimalMark } from '@vitalstream/values';
import type { FieldSpec } from '../table-spec';
import type { FieldSurvey } from './field-survey';

/** Settles how each field of a file writes numbers and dates, and refuses where that would be a guess. */
export class FileConventions {
  constructor(
    private readonly file: string,
    private readonly stated: Conventions,
    private readonly pointIsCustom: boolean,
    private readonly numbers: readonly FieldSurvey[],
    private readonly dates: readonly FieldSurvey[],
  ) {}

  decimalMarkOf({ name, decimalMark }: FieldSpec, { marks }: FieldSurvey): DecimalMark | undefined {
    const stated = decimalMark ?? this.stated.decimalMark;
    if (stated) return stated;
    const mark = marks.finding(
      this.numbers.map((survey) => survey.marks),
      this.pointIsCustom,
    );
    if (mark === '.' || mark === ',') return mark;
    if (!marks.matters) return undefined;
    const cause = mark === 'mixed' ? 'the file uses both decimal marks' : 'no other shows the decimal mark';
    const advice = howToState('decimal_mark', ['comma', 'point'], this.file);
    throw this.refusal(`A number such as 1.234 or 1,234 could be read in two ways, as ${cause}. ${advice}`, name);
  }

  dateOrderOf({ name, format }: FieldSpec, { dateOrder }: FieldSurvey): DateOrder | undefined {
    if (format) return undefined;
    if (dateOrder.showsSwap) {
      const advice =
        'Load the file as it was downloaded, or import it into the spreadsheet again with its dates as text.';
      throw this.refusal(`A spreadsheet has swapped day and month in the dates with a day up to 12. ${advice}`, name);
    }
    let order = this.stated.dateOrder ?? dateOrder.finding();
    if (order === 'unclear') {
      const shown = new Set(
        this.dates.map((survey) => survey.dateOrder.finding()).filter((each) => each && each !== 'unclear'),
      );
      if (shown.size === 1) [order] = shown;
    }
    if (order !== 'unclear' && order !== 'mixed') return order;
    const problem =
      order === 'unclear'
        ? 'The dates do not show the order of day, month and year.'
        : 'Some dates are day-first and others month-first. Mend them, or say which order is right.';
    throw this.refusal(`${problem} ${howToState('date_order', DATE_ORDERS, this.file)}`, name);
  }

  private refusal(problem: string, column: string): Refusal {
    return new Refusal(problem, 'unreadable', `The column is ${column}.`);
  }
}
