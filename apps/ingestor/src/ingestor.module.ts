import { Module } from '@nestjs/common';
import { LedgerModule, LoadsModule, SchemasModule } from '@vitalstream/service';
import { BucketWatcher } from './bucket-watcher';
import { Dispatcher } from './dispatcher';
import { FileReader } from './file-reader';
import { IngestorController } from './ingestor.controller';
import { StaleFiles } from './stale-files';
import { UserFiles } from './user-files';

@Module({
  imports: [SchemasModule, LedgerModule, LoadsModule],
  controllers: [IngestorController],
  providers: [UserFiles, BucketWatcher, Dispatcher, FileReader, StaleFiles],
})
export class IngestorModule {}
