import type { Service } from '@vitalstream/service';
import { AggregatorModule } from './aggregator.module';

/** Stores cleaned chunks, admits whole files, and publishes snapshots. */
export const service: Service = {
  module: AggregatorModule,
  uses: ['bus', 'store'],
  warmThreads: true,
};
