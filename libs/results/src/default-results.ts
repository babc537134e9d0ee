import { decodeFrames } from '@vitalstream/columns';
import type { Catalogue, Ref } from '@vitalstream/declarations';
import type { Task } from '@vitalstream/workers';
import { evaluate } from './evaluate';
import { type Manifest, Publication } from './publication';

/** The result of each analysis that needs no parameters, no model and no scan of the stored rows, as JSON. */
export const defaultResults: Task<
  { dataset: Ref; manifest: Manifest; frames: Uint8Array },
  Record<string, string>,
  Catalogue
> = {
  name: 'default-results',
  run({ dataset: ref, manifest, frames }, catalogue) {
    const dataset = catalogue.dataset(ref);
    const publication = new Publication(dataset, manifest, decodeFrames(frames));
    const standing = dataset.analyses.filter(({ model, query, parameters }) => {
      return (
        !model && !query && Object.values(parameters).every((parameter) => !parameter.atLeast || parameter.default)
      );
    });
    return Object.fromEntries(
      standing.map((analysis) => [analysis.id, JSON.stringify(evaluate(analysis, publication))]),
    );
  },
};
