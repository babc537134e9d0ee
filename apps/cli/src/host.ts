import 'reflect-metadata';
import { type DynamicModule, Module, type Type } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { type Bucket, openBucket } from '@vitalstream/bucket';
import { type Bus, openBus } from '@vitalstream/bus';
import { Invalid } from '@vitalstream/errors';
import { Ledger, migrateLedger } from '@vitalstream/ledger';
import {
  BusTransport,
  type Dependency,
  measured,
  type Resources,
  ResourcesModule,
  Routines,
  type Service,
} from '@vitalstream/service';
import { isCluster, type ServiceName, type Settings } from '@vitalstream/settings';
import { openStore, type Store, StoreDamaged } from '@vitalstream/store';
import { log } from '@vitalstream/telemetry';
import type { Workers } from '@vitalstream/workers';
import { installation } from './installation';
import { optionalBucket, optionalBus, patiently } from './patience';
import { loadServices } from './services';
import { catalogueOf } from './stored-catalogue';

@Module({})
class HostModule {}

/** A demo's store says that it is one, so that no real file is ever loaded beside its rows. */
async function checkDemo(store: Store, { demo, data }: Settings): Promise<void> {
  const isDemo = (await store.registers.get('folder', 'demo')) !== undefined;
  if (isDemo && !demo)
    throw new Invalid(`${data} holds a demo, which takes no other files. Choose another folder with --data.`);
  if (isDemo || !demo) return;
  if ((await new Ledger(store).all()).some(({ latest }) => latest))
    throw new Invalid(`${data} holds real files, so it cannot hold a demo. Choose another folder with --data.`);
  await store.registers.swap('folder', 'demo', undefined, 'true');
}

/** Some of the services in one process, on the adapters that the settings name. */
export class Host {
  private constructor(
    readonly resources: Resources,
    private readonly services: Service[],
    /** Rejects when a call of the store first fails. */
    readonly storeFailure: Promise<never>,
  ) {}

  static async open(
    settings: Settings,
    names: readonly ServiceName[],
    workers: Workers,
    { withBucket = false } = {},
  ): Promise<Host> {
    log.level = settings.logLevel;
    const attempt = <Opened>(open: () => Promise<Opened>) => (isCluster(settings) ? patiently(open) : open());
    let onStoreFailure: (error: unknown) => void;
    const storeFailure = new Promise<never>((_, reject) => (onStoreFailure = reject));
    storeFailure.catch(() => {});
    const services = await loadServices(names);
    const isOptional = (part: Dependency) => services.every(({ readyWith }) => readyWith?.includes(part) === false);
    const [store, bus] = await Promise.all([
      attempt(() => openStore(settings)).then((store) => measured(store, onStoreFailure)),
      (isOptional('bus') ? optionalBus : attempt<Bus>)(() => openBus(settings)),
    ]);
    try {
      await attempt(() => migrateLedger(store));
      await checkDemo(store, settings);
    } catch (error) {
      // A damaged store refuses every call, so a server can stay up and say how to restore it.
      if (!(error instanceof StoreDamaged)) throw error;
    }
    const openIt = isOptional('bucket') ? optionalBucket : attempt<Bucket>;
    const bucket = withBucket ? await openIt(() => openBucket(settings), settings.bucket) : undefined;
    const resources = {
      installation,
      catalogue: catalogueOf(store),
      settings,
      bus,
      store,
      bucket,
      workers,
      routines: new Routines(),
    };
    return new Host(resources, services, storeFailure);
  }

  rootModule(...more: (Type | DynamicModule)[]): DynamicModule {
    const modules = this.services.map(({ module }) => module);
    return { module: HostModule, imports: [ResourcesModule.of(this.resources), ...modules, ...more] };
  }

  transport(): BusTransport {
    const { bus, workers, routines } = this.resources;
    return new BusTransport(bus, workers.threads + 1, routines.signal);
  }

  /** Starts the services without HTTP. */
  async start(): Promise<void> {
    const application = await NestFactory.createMicroservice(this.rootModule(), {
      strategy: this.transport(),
      logger: false,
      abortOnError: false,
    });
    await application.listen();
    this.resources.routines.start();
  }

  /** Lets the work in hand finish. Whatever is unfinished is in the ledger, and goes on after the next start. */
  async stop(): Promise<void> {
    const { routines, bus, store, bucket } = this.resources;
    await routines.stop();
    await bus.close();
    await Promise.all([store.close(), bucket?.close()]);
  }
}
