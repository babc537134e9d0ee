import { DATE_ORDERS, type DateOrder } from './conventions';
import { parseDate } from './dates';
import { clearMajority, type Finding, OVERWHELMING } from './majority';

const LAST_MONTH = 12;
/** With fewer dates of either kind, the pattern of a swap could be chance. */
const FEWEST_TO_SHOW_A_SWAP = 3;

/** What a file's dates show of the order of their parts. */
export class DateOrderSurvey {
  /** Of dates whose reading depends on the order. */
  private readonly count = {
    open: 0,
    onlyDayFirst: 0,
    onlyMonthFirst: 0,
    onlyYearFirst: 0,
    eitherWay: 0,
    yearFirst: 0,
  };
  /** Of the others, such as 2015-02-01, by whether their day could be a month. */
  private readonly settled = { swappable: 0, unswappable: 0 };
  private readonly yearsIfFirst = new Set<string>();
  private readonly yearsIfLast = new Set<string>();

  add(text: string): void {
    const [dmy, mdy, ymd] = DATE_ORDERS.map((dateOrder) => parseDate(text, { dateOrder }));
    if (dmy === mdy && mdy === ymd) return this.addSettled(dmy);
    const { count } = this;
    const yearLast = dmy ?? mdy;
    count.open++;
    if (dmy && mdy && dmy !== mdy) count.eitherWay++;
    if (dmy && !mdy) count.onlyDayFirst++;
    if (mdy && !dmy) count.onlyMonthFirst++;
    if (yearLast) this.yearsIfLast.add(yearLast.slice(0, 4));
    if (!ymd) return;
    count.yearFirst++;
    if (!yearLast) count.onlyYearFirst++;
    this.yearsIfFirst.add(ymd.slice(0, 4));
  }

  /** Whether stating the order could change how any of the texts is read. */
  get matters(): boolean {
    return this.count.open > 0;
  }

  /** A spreadsheet that expects the other order converts the dates with a day up to 12, wrongly, and leaves the rest. */
  get showsSwap(): boolean {
    const { swappable, unswappable } = this.settled;
    const { onlyDayFirst, onlyMonthFirst, eitherWay } = this.count;
    const leftAsText = onlyDayFirst + onlyMonthFirst;
    return (
      Math.min(swappable, leftAsText) >= FEWEST_TO_SHOW_A_SWAP &&
      swappable >= OVERWHELMING * unswappable &&
      leftAsText >= OVERWHELMING * eitherWay
    );
  }

  /** Undefined when no value depends on the order. */
  finding(): Finding<DateOrder> {
    const { count } = this;
    if (count.open === 0) return undefined;
    if (count.yearFirst * OVERWHELMING >= count.open * (OVERWHELMING - 1)) {
      if (count.onlyYearFirst * 2 > count.open) return 'ymd';
      // 15/01/02 is a date both ways. A year last is the custom, unless it is the first number that hardly changes.
      if (this.yearsIfFirst.size < this.yearsIfLast.size) return 'unclear';
    }
    const finding = clearMajority<DateOrder>('dmy', count.onlyDayFirst, 'mdy', count.onlyMonthFirst);
    return count.eitherWay === 0 && (finding === 'unclear' || finding === 'mixed') ? undefined : finding;
  }

  private addSettled(date: string | undefined): void {
    if (!date) return;
    const [, month, day] = date.split('-').map(Number);
    if (day > LAST_MONTH) this.settled.unswappable++;
    else if (day !== month) this.settled.swappable++;
  }
}
