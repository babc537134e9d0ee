// What the store holds, by subject. A service's module imports the subjects that it reads or writes.
import { Module, type Provider, type Type } from '@nestjs/common';
import { Catalogue } from '@vitalstream/declarations';
import { Ledger, Rereading } from '@vitalstream/ledger';
import { Inventory, LoadStore } from '@vitalstream/loads';
import { ModelStore, ServedModels } from '@vitalstream/model-store';
import { SchemaStore, TableUse } from '@vitalstream/schema-store';
import { Assembler, LiveViews, Publications } from '@vitalstream/snapshots';
import { BUCKET, BUS, STORE, WORKERS } from './resources';

/** Provides a class that knows nothing of Nest, given what its constructor takes. */
export function plain(type: Type, ...inject: (symbol | Type)[]): Provider {
  return { provide: type, inject, useFactory: (...parts: unknown[]) => new type(...parts) };
}

@Module({
  providers: [plain(Ledger, STORE), plain(Rereading, Ledger, Catalogue, BUS, BUCKET)],
  exports: [Ledger, Rereading],
})
export class LedgerModule {}

@Module({ providers: [plain(LoadStore, STORE), plain(Inventory, STORE)], exports: [LoadStore, Inventory] })
export class LoadsModule {}

@Module({
  imports: [LedgerModule, LoadsModule],
  providers: [
    plain(Publications, STORE, Catalogue),
    plain(Assembler, LoadStore, WORKERS),
    plain(LiveViews, Ledger, Publications, Assembler),
  ],
  exports: [Publications, Assembler, LiveViews],
})
export class SnapshotsModule {}

@Module({
  imports: [LedgerModule, SnapshotsModule],
  providers: [plain(SchemaStore, STORE, Catalogue), plain(TableUse, Ledger, Publications)],
  exports: [SchemaStore, TableUse],
})
export class SchemasModule {}

@Module({
  providers: [plain(ModelStore, STORE), plain(ServedModels, ModelStore)],
  exports: [ModelStore, ServedModels],
})
export class ModelStoreModule {}
