import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, Unavailable } from '@vitalstream/errors';
import { log } from '@vitalstream/telemetry';

/** Waits, but no longer than until the signal. */
export const pause = (milliseconds: number, signal: AbortSignal) =>
  sleep(milliseconds, undefined, { signal }).catch(() => {});

/** Doubles from 100 ms up to 5 s. The jitter keeps replicas from retrying in step. */
export const backOff = (failures: number) => Math.min(5000, 100 * 2 ** failures) * (0.5 + Math.random() / 2);

export function logFailure(error: unknown, what: string, context: object = {}): void {
  if (error instanceof Unavailable) log.warn({ ...context, reason: error.message }, `${what} must wait`);
  else
    log.error(
      { ...context, reason: messageOf(error), stack: (error as Partial<Error> | undefined)?.stack },
      `${what} failed`,
    );
}

/** The work that services do by themselves. It starts once every handler listens, and ends before the bus closes. */
export class Routines {
  private readonly stopping = new AbortController();
  private readonly planned: (() => Promise<void>)[] = [];
  private readonly running = new Set<Promise<void>>();

  /** Aborted at shutdown. Long work should watch it. */
  readonly signal = this.stopping.signal;

  constructor() {
    setMaxListeners(0, this.signal);
  }

  /** Call it in `onApplicationBootstrap`. `work` runs at the start, and then this long after each run; a failure is logged. */
  every(name: string, milliseconds: number, work: () => Promise<void>): void {
    this.planned.push(async () => {
      for (let failures = 0; !this.signal.aborted;) {
        try {
          await work();
          failures = 0;
        } catch (error) {
          if (!this.signal.aborted) logFailure(error, name);
          failures++;
        }
        await pause(failures > 0 ? backOff(failures) : milliseconds, this.signal);
      }
    });
  }

  /** Runs work in the background, which `stop` waits for. */
  spawn(name: string, work: () => Promise<void>): void {
    const running: Promise<void> = work()
      .catch((error: unknown) => (this.signal.aborted ? undefined : logFailure(error, name)))
      .finally(() => this.running.delete(running));
    this.running.add(running);
  }

  start(): void {
    for (const loop of this.planned.splice(0)) this.spawn('a routine', loop);
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await Promise.all(this.running);
  }
}
