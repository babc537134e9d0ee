import { compareValues, type Value } from '@vitalstream/columns';
import type { Tabular } from '@vitalstream/contract';
import type { Remarks, Table } from '@vitalstream/declarations';
import { replacedCovers } from '@vitalstream/summaries';
import { someOf } from '@vitalstream/values';
import { countingRemarks } from './counting-remarks';
import { loadsIn } from './load-lists';
import { madeUpCautions, withOneMadeUpCaution } from './made-up';
import { type Publication, type PublishedLoad } from './publication';

const MAX_REASONS = 5;

const filesOf = (sources: readonly PublishedLoad[]) => [...new Set(sources.map(({ file }) => file))].sort();

/** The files that a release or a schema reads more of, and that could not be read again. */
function staleNotes(sources: readonly PublishedLoad[]): string[] {
  const stale = sources.filter((source) => source.stale !== undefined);
  const reasons = [...new Set(stale.map((source) => source.stale))].sort();
  const others = stale.filter((source) => reasons.indexOf(source.stale) >= MAX_REASONS);
  const groups = reasons
    .slice(0, MAX_REASONS)
    .map((reason) => ({ reason, loads: stale.filter((source) => source.stale === reason) }));
  if (others.length > 0) groups.push({ reason: "Each file's record says why.", loads: others });
  return groups.map(
    ({ reason, loads }) =>
      `The rows of ${someOf(filesOf(loads))} count as they were first read, so they may lack columns or corrections that came later. ${reason}`,
  );
}

function overlapNotes({ period, key, replaces }: Table, sources: readonly PublishedLoad[]): string[] {
  if (!period || replaces) return [];
  const sourcesIn = new Map<Value, PublishedLoad[]>();
  for (const source of sources) {
    for (const value of source.periods) if (!sourcesIn.get(value)?.push(source)) sourcesIn.set(value, [source]);
  }
  const hasKey = ({ columns }: PublishedLoad) => key?.every((name) => columns.includes(name));
  const shared = [...sourcesIn]
    .filter(([, sharing]) => sharing.length > 1 && !sharing.every(hasKey))
    .sort(([a], [b]) => compareValues(a, b));
  if (shared.length === 0) return [];
  const files = filesOf(shared.flatMap(([, sharing]) => sharing));
  return [
    `More than one file covers ${period} ${shared.map(([value]) => value).join(', ')} (${someOf(files)}). ` +
      'All their rows count, so where the files overlap, the same records count more than once.',
  ];
}

export type Provenance = Omit<Tabular, 'dataset' | 'title' | 'columns' | 'rows' | 'total'>;

/** Adds notes and cautions to an answer, each once. A caution is a note too. */
export function withRemarks<Answer extends Provenance>(answer: Answer, ...remarks: Remarks[]): Answer {
  const all = [answer, ...remarks];
  const eachOnce = (texts: string[]) => withOneMadeUpCaution([...new Set(texts)]);
  return {
    ...answer,
    notes: eachOnce(all.flatMap(({ notes = [], cautions = [] }) => [...notes, ...cautions])),
    cautions: eachOnce(all.flatMap(({ cautions = [] }) => cautions)),
  };
}

function replacementNotes({ name, replaces }: Table, sources: readonly PublishedLoad[]): string[] {
  if (!replaces) return [];
  const replaced = replacedCovers(sources);
  const files = filesOf(sources.filter((_, at) => replaced[at].length > 0));
  if (files.length === 0) return [];
  return [
    `Where files of ${name} hold the same ${replaces.join(' and ')}, only the one loaded last counts. That leaves out rows of ${someOf(files)}.`,
  ];
}

/** A sample is nobody's publication, and a user's table that names no source is credited to its files. */
function publishersOf({ source, spec }: Table, sources: readonly PublishedLoad[], isDemo?: boolean): string[] {
  const real = isDemo ? [] : sources.filter(({ sample }) => !sample);
  const publisher = real.length > 0 && (source ?? (spec && someOf(filesOf(real))));
  return [...(publisher ? [publisher] : []), ...(real.length < sources.length ? ['Made-up sample data'] : [])];
}

/** Where an answer comes from, and what the reader must know about that. */
export function provenanceOf(
  publication: Publication,
  needs: readonly string[],
  uses: readonly string[] = [],
): Provenance {
  const provenance = publication.remember(JSON.stringify(['provenance', needs, uses]), () =>
    traceSources(publication, needs, uses),
  );
  return { ...provenance, leftOut: {}, partialYears: [] };
}

function traceSources(publication: Publication, needs: readonly string[], uses: readonly string[]): Provenance {
  const { dataset, manifest, streaming } = publication;
  const tables = dataset.tables.filter(({ name }) => needs.includes(name) || uses.includes(name));
  const sourcesOf = (table: Table) => loadsIn(manifest.sources, table.name);
  const sources = filesOf(tables.flatMap(sourcesOf));
  const partial = sources.filter((file) => streaming.includes(file));
  const cautions = [
    ...madeUpCautions(manifest, tables.flatMap(sourcesOf)),
    ...(partial.length > 0
      ? [
          `Live running totals: they include the part of ${someOf(partial)} that has streamed in so far, which is still loading and may yet be refused.`,
        ]
      : []),
    ...staleNotes(tables.flatMap(sourcesOf)),
    ...tables.flatMap((table) => overlapNotes(table, sourcesOf(table))),
  ];
  const provenance = {
    notes: [...cautions, ...tables.flatMap((table) => replacementNotes(table, sourcesOf(table)))],
    cautions,
    leftOut: {},
    partialYears: [],
    missing: needs.filter((table) => !publication.has(table)),
    sources,
    publishers: [...new Set(tables.flatMap((table) => publishersOf(table, sourcesOf(table), manifest.demo)))],
    version: manifest.version,
    updatedAt: manifest.updatedAt,
  };
  return withRemarks(
    provenance,
    ...tables.flatMap((table) => [countingRemarks(publication, table), table.remarks?.(publication) ?? {}]),
  );
}
