import type { Service } from '@vitalstream/service';
import { CleanerModule } from './cleaner.module';

/** Checks and codes the rows of each chunk. */
export const service: Service = {
  module: CleanerModule,
  uses: ['bus', 'store'],
  warmThreads: true,
};
