import { Module } from '@nestjs/common';
import { LedgerModule, LoadsModule, SnapshotsModule } from '@vitalstream/service';
import { Admission } from './admission';
import { ChangesController } from './changes.controller';
import { ChunkKeeper } from './chunk-keeper';
import { Publisher } from './publisher';
import { SnapshotWriter } from './snapshot-writer';
import { Sweeper } from './sweeper';

@Module({
  imports: [LedgerModule, LoadsModule, SnapshotsModule],
  controllers: [ChunkKeeper, ChangesController],
  providers: [Admission, Publisher, SnapshotWriter, Sweeper],
})
export class AggregatorModule {}
