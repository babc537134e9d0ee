import type { Table } from '@vitalstream/declarations';
import { normalise, parseDate, parseNumber } from '@vitalstream/values';
import type { PassedOver } from './found';
import { type Fit, fitsOf } from './recognise';
import { isYear } from './two-line-header';

/** Headings that any table about people or places may have, and that so point to none of ours. */
const COMMON =
  /^(?:|id|name|code|type|title|label|description|value|date|year|month|period|sex|gender|age|agegroup|race|country|countrycode|countryname|iso3|location|area|state|county|city|place|cause|deaths|rate|percent|population|measure|unit|indicator|x?\d{4})$/;

const isFigure = (cell: string) => !isYear(cell) && (parseNumber(cell.trim()) ?? parseDate(cell.trim())) !== undefined;

/** pandas heads unnamed columns with numbers, so one among many words is allowed. */
function looksLikeHeader(cells: readonly string[]): boolean {
  const filled = cells.filter((cell) => cell.trim() !== '');
  return filled.filter(isFigure).length * 5 < filled.length && !filled.every(isYear);
}

/** Whether a header has a table's own headings, or hardly any but its common ones. */
function isNear({ places, score, lacks }: Fit, header: readonly string[]): boolean {
  const hasOwn = [...places.values()].some(([place]) => !COMMON.test(normalise(header[place])));
  return hasOwn ? score >= 2 || lacks.length === 1 : score >= 3 && score * 4 >= header.length * 3 && lacks.length === 1;
}

function adviceFor(nearest: Fit | undefined, hasHeader: boolean, tables: readonly Table[]): string {
  if (nearest) {
    const { table, layout, lacks } = nearest;
    return `but its header is unknown. The nearest table is ${table.name} (${layout.title}), for which it lacks the columns: ${lacks.join('; ')}. Add them, or rename the columns that hold them.`;
  }
  return hasHeader
    ? `but its header is unknown, and is near that of none of the tables: ${tables.map(({ name }) => name).join(', ')}.`
    : 'but it has no header: its first lines look like rows. Put a line of column names above them, as the publisher spells them.';
}

/** Why none of a table's first `lines` is a known header. It quotes none, as one may be somebody's record. */
export function explainUnknown(
  looksLike: string,
  lines: readonly (readonly string[])[],
  tables: readonly Table[],
): Omit<PassedOver, 'path'> {
  const filled = (cells: readonly string[]) => cells.filter((cell) => cell.trim() !== '').length;
  const widest = Math.max(0, ...lines.map(filled));
  // Titles are narrower than the table, and a row below the first cannot be the header.
  const first = Math.max(
    0,
    lines.findIndex((cells) => filled(cells) * 2 > widest),
  );
  const headers = lines.slice(0, first + 2).filter(looksLikeHeader);
  const [nearest] = headers
    .flatMap((header) =>
      fitsOf(header, tables).filter((fit) => !fit.layout.beside && !fit.layout.claim && isNear(fit, header)),
    )
    .sort((a, b) => b.score - a.score || a.lacks.length - b.lacks.length);
  const hasHeader = looksLikeHeader(lines[first] ?? []);
  const advice = adviceFor(
    nearest,
    hasHeader,
    tables.filter(({ name }) => name),
  );
  return {
    why: `This looks like ${looksLike}, ${advice}`,
    nearness: nearest?.score ?? 0,
    isUnknownTable: hasHeader || nearest !== undefined,
  };
}
