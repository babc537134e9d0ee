import { Module } from '@nestjs/common';
import { LedgerModule, LoadsModule, SnapshotsModule } from '@vitalstream/service';
import { Admission } from './admission';
import { ChunkKeeper } from './chunk-keeper';
import { Publisher } from './publisher';
import { Sweeper } from './sweeper';

@Module({
  imports: [LedgerModule, LoadsModule, SnapshotsModule],
  controllers: [ChunkKeeper, Publisher],
  providers: [Admission, Sweeper],
})
export class AggregatorModule {}
