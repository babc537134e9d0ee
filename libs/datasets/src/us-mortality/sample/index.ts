import type { Sample, SampleOptions } from '../../sampling/files';
import { deathLines } from './deaths';
import { populationSamples } from './population';

export const usMortalitySamples = (options: SampleOptions): Sample[] => [
  ['deaths.csv', deathLines(options)],
  ...populationSamples(options),
];
