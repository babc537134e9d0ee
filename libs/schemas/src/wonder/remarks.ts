import { grouped, truncated } from '@vitalstream/values';
import { columnName } from '../names';
import type { TableSpec, WonderFacts } from '../table-spec';
import type { Footer } from './footer';
import { isAboutTheDeath } from './groupings';
import type { Pair } from './header';

const MAX_FILTER_LENGTH = 1000;
const MAX_PERIODS = 6;

export function describeQuery({ dataset, filters }: Footer): string | undefined {
  if (!dataset) return undefined;
  const limits = filters.map(([name, values]) => `${name}: ${truncated(values, MAX_FILTER_LENGTH)}.`).join(' ');
  return `An export of CDC WONDER's "${dataset}". ${limits ? `It holds only the deaths with ${limits}` : 'Its query has no filter.'}`;
}

/** What a filter or a grouping is of, whichever of WONDER's names it goes by. */
function subjectOf(heading: string): string {
  const name = columnName(heading);
  if (/(?:^|_)ages?(?:_|$)/.test(name)) return 'age';
  if (/year|month|week$/.test(name)) return 'period';
  if (/state|county/.test(name)) return 'place';
  if (/^(?:ucd_)?icd_10_codes$|cause_of_death$/.test(name) && !name.startsWith('multiple')) return 'cause';
  return name.replace('gender', 'sex');
}

export function factsOf({ filters }: Footer, pairs: readonly Pair[], hasYear: boolean): WonderFacts {
  const told = new Set([...pairs.map(({ heading }) => subjectOf(heading)), ...(hasYear ? ['period'] : [])]);
  return {
    scope: filters
      .flatMap(([name, values]) => (told.has(subjectOf(name)) ? [] : `${subjectOf(name)}: ${values}`))
      .sort(),
    someCauses: filters.some(([name]) => isAboutTheDeath(columnName(name))),
  };
}

/** Those of an export's filters on what is not grouped that leave some people out. */
export const filtersOnPeople = ({ scope }: WonderFacts): string[] =>
  scope.filter((filter) => !isAboutTheDeath(filter.split(':')[0]) && filter !== 'sex: Female; Male');

/** The year of an export that is filtered to one, and isn't grouped by it. */
export function onlyYearOf({ filters }: Footer): number | undefined {
  const [, values = ''] = filters.find(([name]) => /^Year(?:\/Month)?$/.test(name)) ?? [];
  const [, year] = /^(\d{4})(?: \([a-z ]+\))?$/.exec(values) ?? [];
  return year ? Number(year) : undefined;
}

/** The periods that are filtered, and those that are marked provisional. `labels` are the words of the groupings. */
function periodsOf({ filters }: Footer, labels: Iterable<string>) {
  const periods = filters.filter(([name]) => subjectOf(name) === 'period').flatMap(([, values]) => values.split(';'));
  const marked = [...labels, ...periods].filter((text) => /\((?:provisional|partial)/i.test(text));
  const years = [...new Set(marked.flatMap((text) => /\b20\d\d\b/.exec(text) ?? []))].sort().slice(-MAX_PERIODS);
  return { periods, marked, years };
}

/** What a chart must know of an export, lest its title claim all deaths or a provisional year look like a fall. */
export function extentOf(
  footer: Footer,
  labels: Iterable<string>,
): Pick<TableSpec, 'place' | 'selection' | 'provisionalYears'> {
  const narrowing = footer.filters.filter(
    ([name, values]) => subjectOf(name) !== 'period' && values !== 'Female; Male',
  );
  const isNational = footer.dataset && !narrowing.some(([name]) => /state|county|region|division/i.test(name));
  return {
    place: isNational ? 'the United States' : undefined,
    selection: narrowing.map(([name, values]) => `${name}: ${truncated(values, MAX_FILTER_LENGTH)}`),
    provisionalYears: periodsOf(footer, labels).years.map(Number),
  };
}

export function cautionOfPeriods(footer: Footer, pairs: readonly Pair[], labels: Iterable<string>): string[] {
  const { dataset = '' } = footer;
  const { periods, marked, years } = periodsOf(footer, labels);
  const what = marked.some((text) => /partial/i.test(text)) ? 'provisional or partial' : 'provisional';
  if (marked.length > 0)
    return [
      `The export's figures${years.length > 0 ? ` for ${years.join(', ')}` : ''} are ${what}, and may still rise.`,
    ];
  const isUndated = periods.length === 0 && !pairs.some(({ heading }) => subjectOf(heading) === 'period');
  return /provisional/i.test(dataset) && isUndated ? ['The export includes provisional and partial years.'] : [];
}

export function cautionsOfFooter({ dataset, omitsSuppressed, omitsZeros }: Footer): string[] {
  if (!dataset) return ['The export lacks its footer, so it may hold only some causes, places, years or people.'];
  if (omitsSuppressed) {
    return [
      'The export was made without its suppressed rows, so small cells, of fewer than 10 deaths, and their people are absent.',
    ];
  }
  return omitsZeros
    ? [
        'The export was made without its rows of no deaths. Their people are absent, so a rate over several rows may be too high.',
      ]
    : [];
}

export interface Counted {
  /** Each grouping's words, empty where the row is a total over it. */
  labels: string[];
  deaths: number;
}

/** Holds the rows against the totals of each level, and says by how much they fall short at most. */
export function cautionOfShortfall(rows: readonly Counted[], totals: readonly Counted[]): string[] {
  const levelOf = ({ labels }: Counted) => labels.map((label) => (label ? 1 : 0)).join('');
  const gaps = [...new Set(totals.map(levelOf))].map((level) => {
    const keyOf = ({ labels }: Counted) => labels.filter((_, place) => level[place] === '1').join('\t');
    const sums = new Map<string, number>();
    for (const row of rows) sums.set(keyOf(row), (sums.get(keyOf(row)) ?? 0) + row.deaths);
    const ofLevel = totals.filter((total) => levelOf(total) === level);
    return ofLevel.reduce((gap, total) => gap + Math.max(0, total.deaths - (sums.get(keyOf(total)) ?? 0)), 0);
  });
  const gap = Math.max(0, ...gaps);
  return gap > 0
    ? [`The export's rows fall short of its totals by ${grouped(gap)} deaths, which are in no answer.`]
    : [];
}
