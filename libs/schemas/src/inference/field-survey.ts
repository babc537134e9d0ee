import {
  DATE_ORDERS,
  type DateOrder,
  DateOrderSurvey,
  DecimalMarkSurvey,
  isTotalWord,
  parseBoolean,
  parseDate,
  parseNumber,
} from '@vitalstream/values';
import { dateReaderOf, hasShortYear } from '../date-format';
import { isBounded, missingTest } from '../compile/fields';
import { readCause } from '../compile/role-values';
import { isPlaceholder } from '../compile/words';
import { type FieldSpec, type FieldType, isNumeric } from '../table-spec';

/** How many distinct texts that are no values a column of numbers, dates or codes may hold, besides the placeholders. */
export const FEW_WORDS = 5;
/** More than any field of years, months, ages or sexes has. Texts beyond these are looked at each time they come. */
const MAX_KEPT = 20_000;
const SIMPLE_NUMBER = /^-?(?:0|[1-9]\d{0,14})(?:\.\d+)?$/;
/** A zero in front, or more digits than a number keeps, makes a code. */
const CODE = /^(?:0\d+(?:\.\d+)?|\d{16,})$/;
/** Under such a heading, 250.1 and 250.10 are two codes. */
const CODE_HEADING = /(?:^|_)(?:code|icd_?\d*|dx\d*|diagnosis)(?:$|_)/;
const DOTTED_CODE = /^\d+\.\d*[1-9]\d*$/;
const COUNTRY_HEADING = /country|(?:^|_)(?:iso_?2?|alpha_?2|nationality|pais|pays)(?:$|_)/;
const DATE_HEADING = /(?:^|_)(?:date|dt|day|dod|dob|fecha|data|datum)(?:$|_)|date$|^date|^dt/;
/** Such as 20190131, a spreadsheet's 43496, or the version 3.2.01. */
const DATE_ONLY_BY_HEADING = /^(?:[\d.,]{5}\d*|\d{1,2}[. ]\d{1,2}[. ]\d{1,2})$/;
const FULL_DOTTED_DATE = /^(?:\d\d?\.\d\d?\.\d{4}|\d\d\.\d\d\.\d\d|\d{4}\.\d\d?\.\d\d?)$/;

/** The distinct texts that are of one kind, and the first few that are not. */
class Kind {
  fitting = 0;
  readonly others = new Set<string>();

  get isPossible(): boolean {
    return this.others.size <= FEW_WORDS;
  }

  add(text: string, fits: (text: string) => boolean): void {
    if (!this.isPossible) return;
    if (fits(text)) this.fitting++;
    else this.others.add(text);
  }

  /** Whether the others are few enough to be taken for missing values. */
  get prevails(): boolean {
    return this.isPossible && this.fitting > 2 * this.others.size;
  }
}

/** What the texts of one field show of its type. It is shown each chunk's distinct texts. */
export class FieldSurvey {
  readonly marks: DecimalMarkSurvey;
  readonly dateOrder = new DateOrderSurvey();
  /** Every text that is neither missing nor a total, as long as `hasAll`. */
  readonly texts = new Set<string>();
  readonly placeholders = new Set<string>();
  total?: string;
  /** Whether any is like 007. */
  hasCodes = false;
  /** The dates whose year has two digits, as long as they are not too many. */
  readonly shortYears = new Set<string>();
  readonly numbers = new Kind();
  readonly dates = new Kind();
  readonly causes = new Kind();
  private readonly hasFractions = { '.': false, ',': false };
  private readonly isBlank: (text: string) => boolean;
  private readonly isDateHeading: boolean;
  private readonly isCodeHeading: boolean;
  private hasNA = false;

  constructor(
    private readonly field: FieldSpec,
    usuallyWhole: boolean,
  ) {
    this.marks = new DecimalMarkSurvey(usuallyWhole);
    this.isBlank = missingTest(field);
    this.isDateHeading = field.type === 'date' || DATE_HEADING.test(field.name);
    this.isCodeHeading = CODE_HEADING.test(field.name);
  }

  get hasAll(): boolean {
    return this.texts.size < MAX_KEPT;
  }

  /** Whether nothing that follows could make it anything but text. */
  get isText(): boolean {
    return ![this.numbers, this.dates, this.causes].some(({ isPossible }) => isPossible);
  }

  add(text: string): void {
    this.hasNA ||= text === 'NA';
    if (this.texts.has(text) || this.isBlank(text)) return;
    if (isTotalWord(text)) return void (this.total ??= text);
    if (this.hasAll) this.texts.add(text);
    if (isPlaceholder(text)) return void this.placeholders.add(text);
    this.numbers.add(text, this.isNumber);
    this.dates.add(text, this.isDate);
    this.causes.add(text, (text) => text === text.toUpperCase() && readCause(text) !== undefined);
  }

  /** Among countries' codes of two letters, NA is Namibia and no missing value. */
  get hasNamibia(): boolean {
    const areCodes = () => this.texts.size > 0 && [...this.texts].every((text) => /^[A-Z]{2}$/.test(text));
    return this.hasNA && COUNTRY_HEADING.test(this.field.name) && areCodes();
  }

  /** Whether the texts are numbers or dates, but for a few words. This asks less than `type`. */
  mayBe(type: FieldType): boolean {
    const { isPossible, fitting, others } = type === 'date' ? this.dates : this.numbers;
    const areWords = [...others].every((text) => !/\d/.test(text));
    return type !== 'boolean' && isPossible && fitting > 0 && areWords && !this.hasCodes;
  }

  /** The few texts that are no values, given that the field holds numbers or dates. */
  wordsIn({ type, stated, categories }: FieldSpec): string[] {
    if (categories || (type !== 'date' && !isNumeric(type))) return [];
    const kind = type === 'date' ? this.dates : this.numbers;
    // Under a stated type, anything else is unusable, and is counted as such.
    const others = !stated && kind.prevails ? kind.others : [];
    return [...this.placeholders, ...others].sort();
  }

  /** The present year, if a year of two digits would else be read as a later one. */
  lastYear(dateOrder?: DateOrder): number | undefined {
    const present = new Date().getUTCFullYear();
    const read = dateReaderOf({ ...this.field, dateOrder });
    const liesAhead = (text: string) => parseInt(read(text) ?? '') > present;
    return this.shortYears.size >= MAX_KEPT || [...this.shortYears].some(liesAhead) ? present : undefined;
  }

  isWhole(decimalMark: '.' | ',' = '.'): boolean {
    return !this.hasFractions[decimalMark];
  }

  /** `number` stands for whole numbers too, as that may depend on the decimal mark. */
  get type(): FieldType {
    if (this.texts.size === this.placeholders.size) return this.total ? 'text' : 'empty';
    if (this.dates.prevails) return 'date';
    // Among numbers, 25-34 and 12A are values too, and so is a lone letter.
    const areWords = [...this.numbers.others].every((text) => !/\d/.test(text) && text.length > 1);
    if (this.numbers.prevails && areWords && !this.hasCodes) return 'number';
    return this.isBoolean ? 'boolean' : 'text';
  }

  /** Two spellings of one truth value, or a lone F or N, more likely mean something else. */
  private get isBoolean(): boolean {
    if (this.texts.size > 2 * FEW_WORDS || this.total) return false;
    const words = [...new Set([...this.texts].map((text) => text.toLowerCase()))];
    const values = new Set(words.map((word) => (/^\p{L}/u.test(word) ? parseBoolean(word) : undefined)));
    return !values.has(undefined) && values.size === words.length && (words.length === 2 || words[0].length > 1);
  }

  private readonly isNumber = (text: string): boolean => {
    if (CODE.test(text) || (this.isCodeHeading && DOTTED_CODE.test(text))) return (this.hasCodes = true);
    const isSimple = SIMPLE_NUMBER.test(text);
    if (isSimple && (!text.includes('.') || (this.hasFractions['.'] && this.marks.votes['.'] > MAX_KEPT))) return true;
    if (!isSimple && (isBounded(text) || parseNumber(text) === undefined)) return false;
    this.marks.add(text);
    for (const decimalMark of ['.', ','] as const)
      this.hasFractions[decimalMark] ||= !Number.isSafeInteger(parseNumber(text, { decimalMark }));
    return true;
  };

  private readonly isDate = (text: string): boolean => {
    if (!this.isDateHeading && DATE_ONLY_BY_HEADING.test(text) && !FULL_DOTTED_DATE.test(text)) return false;
    const { format } = this.field;
    if (!format && !DATE_ORDERS.some((dateOrder) => parseDate(text, { dateOrder }))) return false;
    if (hasShortYear(text, format) && this.shortYears.size < MAX_KEPT) this.shortYears.add(text);
    this.dateOrder.add(text);
    return true;
  };
}
