import { type DynamicModule, Module } from '@nestjs/common';
import type { Bucket } from '@vitalstream/bucket';
import type { Bus } from '@vitalstream/bus';
import { Catalogue } from '@vitalstream/declarations';
import { Ledger } from '@vitalstream/ledger';
import { Inventory, LoadStore } from '@vitalstream/loads';
import { ModelStore, ServedModels } from '@vitalstream/model-store';
import type { Settings } from '@vitalstream/settings';
import { Assembler, LiveViews, Publications } from '@vitalstream/snapshots';
import type { Store } from '@vitalstream/store';
import type { Workers } from '@vitalstream/workers';
import { Routines } from './routines';

export const SETTINGS = Symbol('settings');
export const BUS = Symbol('bus');
export const STORE = Symbol('store');
/** Null in a demo, and in services that do not need it. */
export const BUCKET = Symbol('bucket');
export const WORKERS = Symbol('workers');
export const INSTALLATION = Symbol('installation');

export interface Installation {
  version: string;
  /** Holds the built command, its threads' entry files and the explorer. */
  folder: string;
}

export interface Resources {
  installation: Installation;
  catalogue: Catalogue;
  settings: Settings;
  bus: Bus;
  store: Store;
  bucket?: Bucket;
  workers: Workers;
  routines: Routines;
}

/** All that a service may inject from outside itself. Which adapters these are is the host's business. */
@Module({})
export class ResourcesModule {
  static of({ installation, catalogue, settings, bus, store, bucket, workers, routines }: Resources): DynamicModule {
    const loads = new LoadStore(store);
    const ledger = new Ledger(store);
    const publications = new Publications(store);
    const assembler = new Assembler(loads, workers);
    const providers = [
      { provide: INSTALLATION, useValue: installation },
      { provide: Catalogue, useValue: catalogue },
      { provide: SETTINGS, useValue: settings },
      { provide: BUS, useValue: bus },
      { provide: STORE, useValue: store },
      { provide: BUCKET, useValue: bucket ?? null },
      { provide: WORKERS, useValue: workers },
      { provide: Routines, useValue: routines },
      { provide: Ledger, useValue: ledger },
      { provide: LoadStore, useValue: loads },
      { provide: Inventory, useValue: new Inventory(store) },
      { provide: ModelStore, useValue: new ModelStore(store) },
      { provide: ServedModels, useValue: new ServedModels(new ModelStore(store)) },
      { provide: Publications, useValue: publications },
      { provide: Assembler, useValue: assembler },
      { provide: LiveViews, useValue: new LiveViews(ledger, publications, assembler) },
    ];
    return { module: ResourcesModule, global: true, providers, exports: providers.map(({ provide }) => provide) };
  }
}
