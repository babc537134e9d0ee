import { Module } from '@nestjs/common';
import { LedgerModule, LoadsModule } from '@vitalstream/service';
import { BucketWatcher } from './bucket-watcher';
import { Dispatcher } from './dispatcher';
import { FileReader } from './file-reader';
import { StaleFiles } from './stale-files';

@Module({
  imports: [LedgerModule, LoadsModule],
  controllers: [Dispatcher],
  providers: [BucketWatcher, FileReader, StaleFiles],
})
export class IngestorModule {}
