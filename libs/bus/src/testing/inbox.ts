import { setTimeout as sleep } from 'node:timers/promises';
import type { Bus, Delivery, Subscription } from '../bus';

export async function until(probe: () => unknown): Promise<void> {
  for (const deadline = Date.now() + 50_000; !(await probe()); await sleep(10)) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${probe}`);
  }
}

/** A promise that a test resolves when it chooses. */
export function gate() {
  let open = () => {};
  const opened = new Promise<void>((resolve) => (open = resolve));
  return { open, opened };
}

/** Subscribes, and returns the list to which each delivery is added as its handler starts. */
export async function inbox(bus: Bus, { handle, ...options }: Partial<Subscription> = {}): Promise<Delivery[]> {
  const received: Delivery[] = [];
  await bus.subscribe({
    topic: 'raw',
    group: 'readers',
    concurrency: 1,
    ...options,
    async handle(delivery) {
      received.push({ ...delivery, body: delivery.body && new Uint8Array(delivery.body) });
      await handle?.(delivery);
    },
  });
  return received;
}

export const isDrained = async (bus: Bus) => (await bus.lag()).every(({ messages }) => messages === 0);
