import { capitalise, listAll, uncapitalise } from './format';
import { describeYears, rangeOf } from './years';

/** A filter that has values. */
export interface Condition {
  name: string;
  title: string;
  /** The values' meanings, or the values themselves. */
  labels: string[];
  exclude?: boolean;
}

/** What a chart is about. */
export interface Topic {
  /** What is measured, such as "Age-adjusted death rate". */
  subject: string;
  conditions: readonly Condition[];
  /** The titles of the columns that it is broken down by. */
  by?: readonly string[];
  place?: string;
  years: readonly number[];
  /** Sentences that go before the other conditions, such as the unit. */
  details: readonly (string | false | undefined)[];
}

export interface Headings {
  title: string;
  subtitle: string;
}

/** With more values than this, a condition would swamp the title. */
const MAX_IN_TITLE = 3;
const PEOPLE = new Map([
  ['Female', 'females'],
  ['Females', 'females'],
  ['Male', 'males'],
  ['Males', 'males'],
]);

function describeRange(value: string): string {
  const [first, last] = rangeOf(value);
  if (first === last) return first;
  return first && last ? `${first} to ${last}` : first ? `${first} and over` : `${last} and under`;
}

const withArticle = (place: string) =>
  /^(United|Netherlands|Philippines|District)/.test(place) ? `the ${place}` : place;
const causes = (labels: string[]) =>
  listAll(
    labels.map((label) =>
      uncapitalise(label.replace(/, of any intent$/, '').replace(/, ((?:mostly|such as|with) .*)$/, ' ($1)')),
    ),
    'or',
  );

/** A title that says what, who, where and when, and a subtitle with all that the title leaves out. */
export function headingsOf({ subject, conditions, by = [], place, years, details }: Topic): Headings {
  const left = new Set(conditions.filter(({ name }) => name !== 'year' || years.length === 0));
  /** Takes the first of the named conditions that `say` has words for. */
  const take = (names: RegExp, say: (labels: string[]) => string | false | undefined) => {
    for (const condition of left) {
      const { name, labels, exclude } = condition;
      const isPlain = !exclude && labels.length <= MAX_IN_TITLE && !labels.some((label) => /^Not rec/.test(label));
      const words = names.test(name) && isPlain && say(labels);
      if (words && left.delete(condition)) return words;
    }
    return '';
  };

  const cause = take(/^(cause|cause_113|cause_category|leading_cause)$/, (labels) => ` from ${causes(labels)}`);
  const listed = take(/^any_cause$/, (labels) => ` involving ${causes(labels).replace(/^poisoning by /, '')}`);
  const race = take(
    /^(single_|bridged_)?race$/,
    (labels) => labels.length === 1 && /\p{Ll}/u.test(labels[0]) && labels[0],
  );
  const sex = take(/^(sex|gender)$/, (labels) => labels.length === 1 && PEOPLE.get(labels[0]));
  const age = take(
    /^age(_group)?$/,
    (labels) => labels.every((label) => /\d/.test(label)) && `aged ${listAll(labels.map(describeRange), 'or')}`,
  );
  const who = race || sex || age ? ` among ${[race, sex || 'people', age].filter(Boolean).join(' ')}` : '';
  const isSplitByPlace = by.some((title) => /^(country|state)$/i.test(title));
  const where =
    take(/^(country|entity|(\w+_)?state)$/, (labels) => !isSplitByPlace && listAll(labels.map(withArticle))) || place;

  const opening = `${subject}${cause}${listed}${who}${where ? ` in ${where}` : ''}`;
  const breakdown = by.length > 0 && `by ${listAll(by.map(uncapitalise))}`;
  const others = [...left].map(
    ({ title, labels, exclude }) => `${title}: ${exclude ? 'all but ' : ''}${labels.map(describeRange).join(', ')}`,
  );
  return {
    title: capitalise([opening, breakdown, describeYears(years)].filter(Boolean).join(', ')),
    subtitle: [...details, ...others].flatMap((text) => (text ? `${capitalise(text)}.` : [])).join(' '),
  };
}
