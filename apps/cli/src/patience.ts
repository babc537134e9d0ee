// How a service of a cluster starts while a server is down.
import type { Bucket } from '@vitalstream/bucket';
import type { Bus } from '@vitalstream/bus';
import { Unavailable } from '@vitalstream/errors';
import { backOff, logFailure, pause } from '@vitalstream/service';

/** How long a service waits at its start for servers that are starting too. */
const START_PATIENCE_MS = 60_000;

export async function patiently<Opened>(open: () => Promise<Opened>): Promise<Opened> {
  const deadline = Date.now() + START_PATIENCE_MS;
  for (let failures = 0; ; failures++) {
    try {
      return await open();
    } catch (error) {
      if (!(error instanceof Unavailable) || Date.now() > deadline) throw error;
      logFailure(error, 'starting');
      await pause(backOff(failures), new AbortController().signal);
    }
  }
}

/** A connection that a service can start without. It is tried at the start, and again whenever it is needed. */
class Optional<Opened> {
  current?: Opened;
  private opening?: Promise<Opened>;

  constructor(private readonly open: () => Promise<Opened>) {}

  /** A wrong setting still ends the start. */
  async tryOnce(): Promise<Opened | void> {
    return this.get().catch((error: unknown) => {
      if (!(error instanceof Unavailable)) throw error;
      logFailure(error, 'connecting');
    });
  }

  async get(): Promise<Opened> {
    return (this.current ??= await (this.opening ??= this.open().finally(() => (this.opening = undefined))));
  }
}

export async function optionalBus(open: () => Promise<Bus>): Promise<Bus> {
  const bus = new Optional(open);
  return (
    (await bus.tryOnce()) ?? {
      publish: async (...args) => (await bus.get()).publish(...args),
      subscribe: async (subscription) => (await bus.get()).subscribe(subscription),
      check: async () => (await bus.get()).check(),
      lag: async () => bus.current?.lag() ?? [],
      close: async () => bus.current?.close(),
    }
  );
}

export async function optionalBucket(open: () => Promise<Bucket>, location: string): Promise<Bucket> {
  const bucket = new Optional(open);
  return (
    (await bucket.tryOnce()) ?? {
      location,
      list: async () => (await bucket.get()).list(),
      stat: async (name) => (await bucket.get()).stat(name),
      open: async (object) => (await bucket.get()).open(object),
      put: async (name, body) => (await bucket.get()).put(name, body),
      remove: async (name) => (await bucket.get()).remove(name),
      check: async () => (await bucket.get()).check(),
      close: async () => bucket.current?.close(),
    }
  );
}
