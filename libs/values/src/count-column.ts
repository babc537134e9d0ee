import { parseNumber } from './numbers';
import { isMissing } from './text';

const PEOPLE = '(?:deaths?|victims?|shootings|killings|fatalities|people|persons|cases|records?|rows)';
const HOW_MANY = '(?:n|num|number|no|total|sum|count)';

/** What people, pandas, Polars, R, Stata, SQL and pivot tables call a count. pandas heads an unnamed one 0. */
export const COUNT_HEADERS = new RegExp(
  `^(?:${[
    'n|nn|0|len|size|cnt|num|number|tally|freq|frequency|(?:grand)?total|weights?|wg?t|val|values?|obsvalue',
    'count(?!r|y|ies|er).*|anzahl.*|(?:value|row|record|group|id|name|total|deaths?|victims?)counts?',
    `(?:${HOW_MANY}(?:of)?)?${PEOPLE}(?:total)?`,
  ].join('|')})$`,
);

/** Such as `cumulative_deaths` or `deaths_ytd`. */
export const namesRunningTotal = (column: string): boolean =>
  /(?:^|_)(?:cum|cumul[a-z]*|acumulad[oa]s?|kumul[a-z]*|to_date|ytd)(?:_|$)/.test(column);

export const runningTotalCaution = (column: string): string =>
  `The heading of ${column} says that it is a running total. Its sum over several periods counts the same ones again and again.`;

const NEARLY_ALL = 0.9;
const MOST_REPEATS_OF_A_KEY = 10;
/** These say what they hold. Under `n`, `No.` or `row`, rising numbers may well number the rows. */
const NEVER_NUMBERS_ROWS = /^(?:weights?|wg?t|val|values?|obsvalue|freq|frequency|deaths|total|size|count)$/;
/** What publishers write in place of a small count. */
const HIDDEN_COUNT = /^(?:suppressed|unreliable|[<≤]=? ?\d+|\*+)$/i;

/** Looks at each row of a column with a header such as `count` or `n`, to see whether it does count anything. */
export class CountColumnSurvey {
  private readonly seen = { values: 0, numbers: 0, ones: 0, steps: 0 };
  private previous = NaN;

  /**
   * pandas's `groupby().count()` leaves its counts under the header of the key, where 1 then keeps coming back.
   * `header` is normalised.
   */
  constructor(
    private readonly isKey = false,
    private readonly header = '',
  ) {}

  /** Each row's code points into `texts`. */
  addRows(texts: readonly string[], codes: ArrayLike<number>): void {
    const numbers = texts.map((text) =>
      isMissing(text) || HIDDEN_COUNT.test(text) ? null : (parseNumber(text) ?? NaN),
    );
    for (let row = 0; row < codes.length; row++) {
      const number = numbers[codes[row]];
      if (number === null) continue;
      this.seen.values++;
      if (number >= 0) this.seen.numbers++;
      if (number === 1) this.seen.ones++;
      if (number === this.previous + 1) this.seen.steps++;
      this.previous = number;
    }
  }

  /** Words, a 1 in every row and the rows' own numbers all leave each row an individual. */
  get showsTotals(): boolean {
    const { values, numbers, ones, steps } = this.seen;
    if (this.isKey && ones <= MOST_REPEATS_OF_A_KEY) return false;
    const mayNumberRows = !NEVER_NUMBERS_ROWS.test(this.header);
    return numbers * 2 >= values && ones < numbers && !(mayNumberRows && steps >= NEARLY_ALL * numbers);
  }
}
