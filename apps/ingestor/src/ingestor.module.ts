import { Module } from '@nestjs/common';
import { LedgerModule, LoadsModule } from '@vitalstream/service';
import { BucketWatcher } from './bucket-watcher';
import { Dispatcher } from './dispatcher';
import { FileReader } from './file-reader';

@Module({
  imports: [LedgerModule, LoadsModule],
  controllers: [Dispatcher],
  providers: [BucketWatcher, FileReader],
})
export class IngestorModule {}
