import type { Sample, SampleOptions } from '../../sampling/files';
import { deathLines } from './deaths';
import { populationLines } from './population';

export const usMortalitySamples = (options: SampleOptions): Sample[] => [
  ['deaths.csv', deathLines(options)],
  ['us-population.csv', populationLines(options)],
];
