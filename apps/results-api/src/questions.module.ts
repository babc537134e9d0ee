import { Module } from '@nestjs/common';
import { Catalogue } from '@vitalstream/declarations';
import { LoadStore } from '@vitalstream/loads';
import { Exports, Questions, TableScanner, TableViews } from '@vitalstream/questions';
import { LoadsModule, plain, SETTINGS, SnapshotsModule, WORKERS } from '@vitalstream/service';
import { Publications } from '@vitalstream/snapshots';

@Module({
  imports: [LoadsModule, SnapshotsModule],
  providers: [
    plain(TableScanner, LoadStore, WORKERS, SETTINGS),
    plain(TableViews, Catalogue, Publications, TableScanner),
    plain(Questions, TableViews, TableScanner),
    plain(Exports, TableViews, TableScanner),
  ],
  exports: [TableViews, Questions, Exports],
})
export class QuestionsModule {}
