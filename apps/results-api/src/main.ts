import type { Service } from '@vitalstream/service';
import { ResultsApiModule } from './results-api.module';

/** Answers people and programs: the REST API, uploads and the explorer. */
export const service: Service = {
  module: ResultsApiModule,
  uses: ['bus', 'store', 'bucket'],
  // Trouble with the bus or the bucket fails uploads, but must not take every replica's results away.
  readyWith: ['store'],
  warmThreads: true,
};
