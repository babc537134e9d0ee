import { Module } from '@nestjs/common';
import { LedgerModule, LoadsModule, SchemasModule, SnapshotsModule } from '@vitalstream/service';
import { Admission } from './admission';
import { ChangesController } from './changes.controller';
import { ChunkKeeper } from './chunk-keeper';
import { Publisher } from './publisher';
import { RowPublisher } from './row-publisher';
import { ServedTables } from './served-tables';
import { SnapshotWriter } from './snapshot-writer';
import { Sweeper } from './sweeper';

@Module({
  imports: [SchemasModule, LedgerModule, LoadsModule, SnapshotsModule],
  controllers: [ChunkKeeper, ChangesController],
  providers: [ServedTables, Admission, Publisher, RowPublisher, SnapshotWriter, Sweeper],
})
export class AggregatorModule {}
