import { Module } from '@nestjs/common';
import { LedgerModule, LoadsModule, ModelStoreModule, SchemasModule, SnapshotsModule } from '@vitalstream/service';
import { AnswerCache } from './answer-cache';
import { Downloads } from './downloads';
import { FileList } from './files/file-list';
import { FileMetrics } from './files/file-metrics';
import { FilesController } from './files/files.controller';
import { FilesService } from './files/files.service';
import { ClassifierController } from './models/classifier.controller';
import { ModelsController } from './models/models.controller';
import { QuestionsModule } from './questions.module';
import { CatalogueService } from './results/catalogue.service';
import { ResultsController } from './results/results.controller';
import { ResultsService } from './results/results.service';
import { ScanGate } from './scan-gate';
import { SchemasController } from './schemas/schemas.controller';
import { SchemasService } from './schemas/schemas.service';
import { SiteController } from './site/site.controller';
import { TablesController } from './tables/tables.controller';
import { TablesService } from './tables/tables.service';

@Module({
  imports: [SchemasModule, LedgerModule, QuestionsModule, LoadsModule, SnapshotsModule, ModelStoreModule],
  controllers: [
    FilesController,
    ResultsController,
    TablesController,
    ModelsController,
    ClassifierController,
    SchemasController,
    SiteController,
  ],
  providers: [
    SchemasService,
    AnswerCache,
    Downloads,
    FileList,
    FileMetrics,
    FilesService,
    CatalogueService,
    ResultsService,
    ScanGate,
    TablesService,
  ],
})
export class ResultsApiModule {}
