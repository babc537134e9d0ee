import { recordOf, type UnknownTable } from '@vitalstream/formats';
import { count } from '@vitalstream/kinds';
import { isMissing, parseUngroupedNumber } from '@vitalstream/values';
import { readCause } from '../compile/role-values';
import { isPlaceholder } from '../compile/words';
import { columnNames } from '../names';
import type { RoleFields } from '../schema';
import type { FieldSpec, TableSpec } from '../table-spec';
import { readFooter } from './footer';
import { type Grouped, groupingsOf, isAboutTheDeath, overlaps } from './groupings';
import type { WonderHeader } from './header';
import { readLines } from './lines';
import {
  cautionOfPeriods,
  cautionOfShortfall,
  cautionsOfFooter,
  type Counted,
  describeQuery,
  extentOf,
  factsOf,
  onlyYearOf,
} from './remarks';

const WHOLE = count('');
const TOTAL = 'Total';

/** A figure as plain text: empty where WONDER gives none, and as it stands where it is unusable. */
function figureOf(text: string, isWhole: boolean): string {
  if (isMissing(text) || isPlaceholder(text)) return '';
  const digits = text.replace(/ ?\(?unreliable\)?$/i, '');
  return String((isWhole ? WHOLE.parse(digits, {}) : parseUngroupedNumber(digits)) ?? text);
}

function labelledField({ field, pair, read, isLabelled }: Grouped, rows: readonly string[][]): FieldSpec {
  if (!isLabelled) return field;
  const labels = new Map(field.categories as [string, string][]);
  for (const cells of rows) {
    const value = read(cells[pair.label], cells[pair.code]);
    if (value && !labels.has(value)) labels.set(value, cells[pair.label]);
  }
  return labels.size > 0 ? { ...field, categories: [...labels] } : field;
}

function rolesOf(fields: readonly FieldSpec[]): RoleFields {
  const named = fields.map(({ name }) => name).filter((name) => ['year', 'month', 'week', 'age', 'sex'].includes(name));
  const cause = fields.find(({ name }) => /^(?:underlying_)?cause_of_death$/.test(name));
  const hasCodes = cause?.categories?.some(([code]) => readCause(String(code)));
  return {
    ...Object.fromEntries(named.map((name) => [name, name])),
    ...(hasCodes && { cause: cause?.name }),
    count: 'deaths',
  };
}

/** R writes the empty cells of a total as NA. */
const isBlank = (text: string) => text === '' || text === 'NA';

function isTotal(cells: readonly string[], { notes, pairs }: WonderHeader): boolean {
  return (
    /^total$/i.test(cells[notes]) || pairs.some(({ label, code }) => isBlank(cells[label]) && isBlank(cells[code]))
  );
}

/** The columns of the deaths, the population and the rates, each with its place in the export. */
function figuresOf(headings: readonly string[], { deaths, measures }: WonderHeader, groupings: readonly Grouped[]) {
  const places = [deaths, ...measures];
  const taken = groupings.map(({ field }) => field.name);
  const names = columnNames([...taken, ...places.map((place) => headings[place])]).slice(taken.length);
  return places.map((place, at) => {
    const name = names[at];
    const type = place === deaths || name === 'population' ? 'integer' : 'number';
    const field: FieldSpec = { name, heading: name, title: headings[place].trim(), type };
    return { place, field };
  });
}

function shortfallIn(rows: readonly string[][], header: WonderHeader): string[] {
  const { pairs, deaths } = header;
  const counted = (cells: string[]): Counted => ({
    labels: pairs.map(({ label }) => (isBlank(cells[label]) ? '' : cells[label])),
    deaths: Number(figureOf(cells[deaths], true)) || 0,
  });
  const parts = rows.filter((cells) => !isTotal(cells, header)).map(counted);
  const totals = rows.filter((cells) => isTotal(cells, header)).map(counted);
  return cautionOfShortfall(parts, totals);
}

/** An export as an ordinary table: plain comma-separated rows, each after its line's number, and the spec to read them by. */
export async function convertExport(
  source: UnknownTable,
  header: WonderHeader,
): Promise<{ table: Omit<TableSpec, 'name'>; records: Buffer }> {
  const { pairs } = header;
  const { rows, footer: footerLines } = await readLines(source, header);
  const footer = readFooter(footerLines);
  const groupings = groupingsOf(pairs);
  const figures = figuresOf(source.header, header, groupings);
  const records = rows.map(({ line, cells, text = '' }) => {
    if (!cells) return recordOf([String(line), text]);
    const values = groupings.map(({ pair, read }) => read(cells[pair.label], cells[pair.code]));
    const numbers = figures.map(({ place, field }) => figureOf(cells[place], field.type === 'integer'));
    return recordOf([String(line), ...values, ...numbers, isTotal(cells, header) ? TOTAL : '']);
  });

  const whole = rows.flatMap(({ cells }) => (cells ? [cells] : []));
  const parts = whole.filter((cells) => !isTotal(cells, header));
  const grouped = groupings.map((grouping) => labelledField(grouping, parts));
  const groupedNames = grouped.map(({ name }) => name);
  const year = groupedNames.includes('year') ? undefined : onlyYearOf(footer);
  const description = describeQuery(footer);
  const labels = new Set(parts.flatMap((cells) => pairs.map(({ label }) => cells[label])));
  const table: Omit<TableSpec, 'name'> = {
    title: footer.title ?? `Deaths by ${pairs.map(({ heading }) => heading).join(', ')}`,
    description,
    source: 'CDC WONDER',
    ...extentOf(footer, labels),
    fields: [
      ...grouped,
      ...figures.map(({ field }) => field),
      { name: 'notes', heading: 'notes', type: 'text', unstored: true },
    ],
    roles: rolesOf(grouped),
    year,
    totals: [['notes', [TOTAL]]],
    aboutTheDeath: groupedNames.filter(isAboutTheDeath),
    overlapping: groupedNames.filter(overlaps),
    notes: description ? [description] : [],
    cautions: [...cautionsOfFooter(footer), ...cautionOfPeriods(footer, pairs, labels), ...shortfallIn(whole, header)],
    wonder: factsOf(footer, pairs, year !== undefined),
  };
  return { table, records: Buffer.from(records.join('')) };
}
