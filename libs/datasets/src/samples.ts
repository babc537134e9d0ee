import { Invalid } from '@vitalstream/errors';
import { SAMPLE_MARK } from '@vitalstream/values';
import { audiologySamples } from './audiology/sample';
import { globalMortalitySamples } from './global-mortality/sample';
import { healthSpendingSamples } from './health-spending/sample';
import { policeShootingsSamples } from './police-shootings/sample';
import type { Sample, SampleOptions } from './sampling/files';
import { usMortalitySamples } from './us-mortality/sample';

const GENERATORS = new Map<string, (options: SampleOptions) => Sample[]>([
  ['us-mortality', usMortalitySamples],
  ['global-mortality', globalMortalitySamples],
  ['police-shootings', policeShootingsSamples],
  ['audiology', audiologySamples],
  ['health-spending', healthSpendingSamples],
]);
const PIECE_BYTES = 1 << 20;
const LONGEST_LINE = 4096;

export interface SampleFile {
  dataset: string;
  name: string;
  /** It can be read once. */
  content: Iterable<string | Uint8Array>;
}

/** Gives a CSV file an empty last column, whose heading says what the file is wherever it is copied or saved again. */
function* marked(lines: Iterable<string>): Iterable<string> {
  let heading = SAMPLE_MARK;
  for (const line of lines) {
    yield `${line},${heading}`;
    heading = '';
  }
}

/** Encodes each line at once: text that is kept until a piece is full costs the collector more than making it does. */
function* piecesOf(lines: Iterable<string>): Iterable<Uint8Array> {
  let piece = Buffer.allocUnsafe(PIECE_BYTES + LONGEST_LINE);
  let filled = 0;
  for (const line of lines) {
    filled += piece.write(`${line}\n`, filled);
    if (filled < PIECE_BYTES) continue;
    yield piece.subarray(0, filled);
    piece = Buffer.allocUnsafe(piece.length);
    filled = 0;
  }
  if (filled > 0) yield piece.subarray(0, filled);
}

/** Made-up files in their publishers' layouts, for every data set or `only` for some. */
export function* sampleFiles({
  only = [...GENERATORS.keys()],
  ...options
}: SampleOptions & { only?: string | readonly string[] }): Iterable<SampleFile> {
  for (const dataset of [only].flat()) {
    const generate = GENERATORS.get(dataset);
    if (!generate)
      throw new Invalid(`There is no data set "${dataset}". Choose from ${[...GENERATORS.keys()].join(', ')}.`);
    for (const [name, lines] of generate(options)) {
      yield { dataset, name, content: piecesOf(name.endsWith('.csv') ? marked(lines) : lines) };
    }
  }
}
