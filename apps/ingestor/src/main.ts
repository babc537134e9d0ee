import type { Service } from '@vitalstream/service';
import { IngestorModule } from './ingestor.module';

/** Watches the bucket, and cuts each file into chunks of whole records. */
export const service: Service = {
  module: IngestorModule,
  uses: ['bus', 'store', 'bucket'],
  warmThreads: false,
};
