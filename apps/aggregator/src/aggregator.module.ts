import { Module } from '@nestjs/common';
import { LedgerModule, LoadsModule, SchemasModule, SnapshotsModule } from '@vitalstream/service';
import { Admission } from './admission';
import { AggregatorController } from './aggregator.controller';
import { ChangeQueue } from './change-queue';
import { ChunkKeeper } from './chunk-keeper';
import { Publisher } from './publisher';
import { RowPublisher } from './row-publisher';
import { ServedTables } from './served-tables';
import { SnapshotWriter } from './snapshot-writer';
import { Sweeper } from './sweeper';

@Module({
  imports: [SchemasModule, LedgerModule, LoadsModule, SnapshotsModule],
  controllers: [AggregatorController],
  providers: [ChunkKeeper, ChangeQueue, ServedTables, Admission, Publisher, RowPublisher, SnapshotWriter, Sweeper],
})
export class AggregatorModule {}
