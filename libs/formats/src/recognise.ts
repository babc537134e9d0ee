import type { Layout, Table } from '@vitalstream/declarations';
import { Refusal } from '@vitalstream/errors';
import type { FieldRequest } from '@vitalstream/scanner';
import { isMissing, normalise, withoutLabel } from '@vitalstream/values';
import { extraFitsOf } from './extra-tables';
import { secondNamesOf } from './second-names';

export interface Match<Place = FieldRequest> {
  table: Table;
  layout: Layout;
  fields: Record<string, Place>;
  /** The other tables that the same rows fill. */
  extras?: Match<Place>[];
}

/** How well one header fits one layout. */
export interface Fit {
  table: Table;
  layout: Layout;
  /** The places of each field that the header has. There are several where nothing tells its twins apart. */
  places: Map<string, number[]>;
  /** Every place of each field, under any of its spellings, best first. */
  allPlaces: Map<string, number[]>;
  /** The required columns that it lacks, as a user would write them. */
  lacks: string[];
  /** How many of the header's columns the layout reads. */
  score: number;
}

const MAX_CHOICES = 5;

/** A field's places under each of its spellings that the header has, best first. The places in one list are twins. */
function placesOf(spellings: readonly string[], header: readonly string[], byName: Map<string, number[]>): number[][] {
  return spellings.flatMap((spelling) => {
    const places = byName.get(normalise(spelling));
    if (!places) return [];
    const exact = places.filter((place) => header[place].trim() === spelling);
    const butForCase = places.filter((place) => header[place].trim().toLowerCase() === spelling.toLowerCase());
    return [exact, butForCase, places].filter((some) => some.length > 0);
  });
}

const listOf = (choices: string[]) =>
  (choices.length > MAX_CHOICES ? [...choices.slice(0, MAX_CHOICES - 1), 'another of its columns'] : choices).join(
    ' or ',
  );

function fitOf(table: Table, layout: Layout, header: readonly string[], byName: Map<string, number[]>): Fit {
  const places = new Map<string, number[]>();
  const allPlaces = new Map<string, number[]>();
  // A stand-in reads every column, or none.
  if (layout.claim?.matches(header)) header.forEach((_, place) => places.set(String(place), [place]));
  for (const [field, spellings] of Object.entries(layout.fields)) {
    const found = placesOf(spellings, header, byName);
    if (found.length === 0) continue;
    places.set(field, found[0]);
    allPlaces.set(field, [...new Set(found.flat())]);
  }
  const { morePattern } = layout;
  for (const [name, found] of morePattern ? byName : []) {
    if (morePattern?.test(name) && !places.has(name)) places.set(name, found);
  }
  const lacks = layout.requires
    .map((anyOf) => [anyOf].flat())
    .filter((anyOf) => !anyOf.some((field) => places.has(field)))
    .map((anyOf) => listOf(anyOf.map((field) => layout.fields[field]?.[0] ?? field)));
  if (layout.requiresMore && ![...places.keys()].some((name) => morePattern?.test(name)))
    lacks.push(layout.requiresMore);
  return { table, layout, places, allPlaces, lacks, score: new Set([...places.values()].map(([first]) => first)).size };
}

const shareOfLayout = ({ places, layout }: Fit) => places.size / Object.keys(layout.fields).length;

/** Built-in layouts come before users' tables, but for the commonplace ones. */
function rankOf({ layout: { claim, isCommonplace } }: Fit): number {
  if (claim) return claim.isFirst ? -1 : 1;
  return isCommonplace ? 2 : 0;
}

/** Orders fits from the best: those that lack nothing, then those that read the most columns. */
export function compareFits(a: Fit, b: Fit): number {
  return (
    Number('beside' in a.layout) - Number('beside' in b.layout) ||
    Math.sign(a.lacks.length) - Math.sign(b.lacks.length) ||
    rankOf(a) - rankOf(b) ||
    b.score - a.score ||
    a.lacks.length - b.lacks.length ||
    shareOfLayout(b) - shareOfLayout(a)
  );
}

/** A heading such as `REF_AREA: Reference area` goes by its code. The first unnamed column, but for an index, goes by ''. */
function placesByName(header: readonly string[]): Map<string, number[]> {
  const byName = new Map<string, number[]>();
  header.forEach((text, place) => {
    for (const name of new Set([text, withoutLabel(text.trim())].map(normalise))) {
      if (name && !byName.get(name)?.push(place)) byName.set(name, [place]);
    }
  });
  const unnamed = header.findIndex((text, place) => place > 0 && text.trim() === '');
  return unnamed > 0 ? byName.set('', [unnamed]) : byName;
}

/** Row numbers, and what our own export adds to a table's columns. */
const INCIDENTAL = /^(?:|x|index|unnamed\d+|.+label|madeupsample)$/;

/** The layouts that a header has anything in common with, from the best. */
export function fitsOf(header: readonly string[], tables: readonly Table[]): Fit[] {
  const byName = placesByName(header);
  const width = () => header.filter((text) => !INCIDENTAL.test(normalise(text))).length;
  return tables
    .flatMap((table) =>
      table.layouts
        .filter(({ positions, titled }) => !positions && !titled)
        .map((layout) => fitOf(table, layout, header, byName)),
    )
    .filter(({ score, layout }) => score > 0 && !(layout.isCommonplace && score < width()))
    .sort(compareFits);
}

export const isWhole = (fit: Fit | undefined) => fit?.lacks.length === 0;

/** Twins of which each row fills one are two names for one column. */
const differ = (a = '', b = '') => a.trim() !== b.trim() && !isMissing(a.trim()) && !isMissing(b.trim());

function settle({ table, layout, places }: Fit, rows: readonly (readonly string[])[]): Match<{ index: number }> {
  const fields = [...places].map(([field, [index, ...twins]]) => {
    const twin = twins.find((other) => rows.some((row) => differ(row[other], row[index])));
    if (twin === undefined) return [field, { index }] as const;
    throw new Refusal(
      `Columns ${index + 1} and ${twin + 1} are both headed ${layout.fields[field]?.[0] ?? field}, and their values differ. Rename or remove one.`,
    );
  });
  return { table, layout, fields: Object.fromEntries(fields) };
}

/** Settles on the first of `fits`, which is whole. The first `rows` show whether twin columns are copies. */
export function matchOf(
  [best, ...rest]: readonly Fit[],
  rows: readonly (readonly string[])[],
): Match<{ index: number }> {
  if (best.layout.claim) return settle(best, rows);
  const others = rest.filter(({ layout }) => !layout.claim);
  const extras = extraFitsOf(best, others.filter(isWhole));
  const filled = [best, ...extras].map(({ table }) => table);
  const rival = others.find((fit) => isWhole(fit) && fit.score === best.score && !filled.includes(fit.table));
  if (rival) {
    throw new Refusal(
      `The header fits the tables ${best.table.name} and ${rival.table.name} equally well. Put each table's columns in a file of its own.`,
    );
  }
  const matchFor = (fit: Fit) => {
    const match = settle(fit, rows);
    return { ...match, fields: { ...match.fields, ...secondNamesOf(fit, others.filter(isWhole)) } };
  };
  return { ...matchFor(best), extras: extras.map(matchFor) };
}

/** Sorting a file can move its header below some of its rows, which must not pass for titles unnoticed. */
export function warningAboutTitles(titles: string[][], width: number): string | undefined {
  const { length } = titles.filter(
    (fields) =>
      fields.length === width && fields.filter(Boolean).length > Math.max(2, width / 4) && /\d/.test(fields.join()),
  );
  if (length === 0) return undefined;
  return `Of the lines above the header, ${length} could be rows, and none was loaded. If they are, move the header to the top.`;
}
