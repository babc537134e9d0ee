import { Module } from '@nestjs/common';
import { LedgerModule, LoadsModule, SnapshotsModule, ModelStoreModule } from '@vitalstream/service';
import { MlTrainerController } from './ml-trainer.controller';
import { ModelGauges } from './model-gauges';
import { Scheduler } from './scheduler';
import { Trainer } from './trainer';

@Module({
  imports: [LedgerModule, LoadsModule, SnapshotsModule, ModelStoreModule],
  controllers: [MlTrainerController],
  providers: [Scheduler, Trainer, ModelGauges],
})
export class MlTrainerModule {}
