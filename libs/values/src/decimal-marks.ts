import type { DecimalMark } from './conventions';
import { clearMajority, OVERWHELMING } from './majority';
import { decimalMarkOf, groupingMarkOf, isBound, otherMark } from './numbers';

type Votes = Record<DecimalMark, number>;
type Shown = DecimalMark | 'unclear' | 'mixed';

const winnerOf = (votes: Votes): Shown => clearMajority<DecimalMark>('.', votes['.'], ',', votes[',']);

/** Some countries group only from five digits on. */
const UNGROUPED = /\d{5}/;
const ROUND = /[.,]000/;

/** What the numbers of one column show of their decimal mark. */
export class DecimalMarkSurvey {
  /** Of numbers that have one reading only, such as 0,5 and 1.234.567. */
  readonly votes: Votes = { '.': 0, ',': 0 };
  /** Of numbers that are whole in one reading only, such as 1.234 and unlike 53.000. */
  private readonly votesIfWhole: Votes = { '.': 0, ',': 0 };
  private ambiguous = 0;
  private ungrouped = 0;

  constructor(private readonly usuallyWhole = false) {}

  add(text: string): void {
    if (this.usuallyWhole && isBound(text)) return;
    const mark = decimalMarkOf(text);
    if (mark === 'either') {
      this.ambiguous++;
      if (!ROUND.test(text)) this.votesIfWhole[otherMark(groupingMarkOf(text))]++;
    } else if (mark) this.votes[mark]++;
    else if (UNGROUPED.test(text)) this.ungrouped++;
  }

  /** Whether the mark changes how any of the texts is read. */
  get matters(): boolean {
    return this.ambiguous > 0;
  }

  /** A spreadsheet rewrites only the columns that it took for numbers, so the rest of the file has the last say. */
  finding(file: readonly DecimalMarkSurvey[], pointIsCustom: boolean): Shown {
    const own = winnerOf(this.votes);
    if (own !== 'unclear') return own;
    const marks = new Set(file.map(({ votes }) => winnerOf(votes)).filter((mark) => mark !== 'unclear'));
    const ifWhole = this.markIfWhole(pointIsCustom);
    if (ifWhole && !(pointIsCustom && marks.has('.'))) return ifWhole;
    if (marks.size > 1) return 'mixed';
    return [...marks][0] ?? (pointIsCustom ? '.' : 'unclear');
  }

  /** It takes many values to overrule the custom, or to outweigh large numbers that are not grouped. */
  private markIfWhole(pointIsCustom: boolean): DecimalMark | undefined {
    const mark = winnerOf(this.votesIfWhole);
    if (!this.usuallyWhole || mark === 'unclear' || mark === 'mixed') return undefined;
    const votes = this.votesIfWhole[mark];
    const isUnopposed = this.ungrouped === 0 && (mark === '.' || !pointIsCustom);
    return isUnopposed || (votes >= OVERWHELMING && votes * OVERWHELMING > this.ungrouped) ? mark : undefined;
  }
}
