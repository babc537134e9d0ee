import { type DynamicModule, Module } from '@nestjs/common';
import type { Bucket } from '@vitalstream/bucket';
import type { Bus } from '@vitalstream/bus';
import { Catalogue } from '@vitalstream/declarations';
import type { Settings } from '@vitalstream/settings';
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

/** What every service may inject. Which adapters these are is the host's business. */
@Module({})
export class ResourcesModule {
  static of({ installation, catalogue, settings, bus, store, bucket, workers, routines }: Resources): DynamicModule {
    const providers = [
      { provide: INSTALLATION, useValue: installation },
      { provide: Catalogue, useValue: catalogue },
      { provide: SETTINGS, useValue: settings },
      { provide: BUS, useValue: bus },
      { provide: STORE, useValue: store },
      { provide: BUCKET, useValue: bucket ?? null },
      { provide: WORKERS, useValue: workers },
      { provide: Routines, useValue: routines },
    ];
    return { module: ResourcesModule, global: true, providers, exports: providers.map(({ provide }) => provide) };
  }
}
