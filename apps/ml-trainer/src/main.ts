import type { Service } from '@vitalstream/service';
import { MlTrainerModule } from './ml-trainer.module';

/** Trains each model again when its data has changed. */
export const service: Service = {
  module: MlTrainerModule,
  uses: ['bus', 'store'],
  warmThreads: false,
};
