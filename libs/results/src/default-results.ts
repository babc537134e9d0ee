import { decodeFrames } from '@vitalstream/columns';
import type { Result } from '@vitalstream/contract';
import type { Catalogue, Ref } from '@vitalstream/declarations';
import type { Task } from '@vitalstream/workers';
import { evaluate } from './evaluate';
import { foldLoads } from './load-lists';
import { type Manifest, Publication, type PublishedLoad } from './publication';

/** Stored results are written at each publication, so naming more files in them would make each file cost all. */
const MAX_NAMED_LOADS = 1000;
/** More than a note names, so that it still says that there are more. */
const EXAMPLES = 7;
const ABRIDGED_NOTE = 'So many files count that `sources` names only some of them here. The API names them all.';

/** For each layout, the last load that was picked, and how many were picked for each trait. */
type Picks = Map<string, { last: PublishedLoad; examples: Map<unknown, number> }>;

const pickExamples = foldLoads(
  () => ({ layouts: new Map<readonly string[], string>(), picks: new Map() as Picks, picked: [] as PublishedLoad[] }),
  ({ layouts, picks, picked }, source) => {
    const { table, columns, periods, stale, sample, covers } = source;
    if (!layouts.has(columns)) layouts.set(columns, `${table} ${columns.join()}`);
    const layout = layouts.get(columns) ?? '';
    const like = picks.get(layout);
    const examples = like?.examples ?? new Map<unknown, number>();
    const isRare = (trait: unknown) => (examples.get(trait) ?? 0) < EXAMPLES;
    if (like && !covers && !isRare(stale) && !isRare(sample ?? false) && !periods.some(isRare)) {
      like.last.rows += source.rows;
      return;
    }
    for (const trait of [stale, sample ?? false, ...periods]) examples.set(trait, (examples.get(trait) ?? 0) + 1);
    picks.set(layout, { last: picked[picked.push({ ...source }) - 1], examples });
  },
);

/** Of very many loads, a few for each thing that a note could be about: a layout, a caution, a period. */
export function abridge(manifest: Manifest): { manifest: Manifest; isAbridged: boolean } {
  if (manifest.sources.length <= MAX_NAMED_LOADS) return { manifest, isAbridged: false };
  const sources = pickExamples(manifest.sources).picked.map((source) => ({ ...source }));
  return { manifest: { ...manifest, sources }, isAbridged: true };
}

/** Its notes cannot know how many more files there are. */
function markAbridged(result: Result): Result {
  const uncounted = (notes: readonly string[]) => notes.map((note) => note.replace(/ and [\d,]+ more\b/, ' and more'));
  return { ...result, notes: [...uncounted(result.notes), ABRIDGED_NOTE], cautions: uncounted(result.cautions) };
}

/** The result of each analysis that needs no parameters, no model and no scan of the stored rows, as JSON. */
export const defaultResults: Task<
  { dataset: Ref; manifest: Manifest; isAbridged?: boolean; frames: Uint8Array },
  Record<string, string>,
  Catalogue
> = {
  name: 'default-results',
  run({ dataset: ref, manifest, isAbridged, frames }, catalogue) {
    const dataset = catalogue.dataset(ref);
    const publication = new Publication(dataset, manifest, decodeFrames(frames));
    const standing = dataset.analyses.filter(({ model, query, parameters }) => {
      return (
        !model && !query && Object.values(parameters).every((parameter) => !parameter.atLeast || parameter.default)
      );
    });
    return Object.fromEntries(
      standing.map((analysis) => {
        const result = evaluate(analysis, publication);
        return [analysis.id, JSON.stringify(isAbridged ? markAbridged(result) : result)];
      }),
    );
  },
};
