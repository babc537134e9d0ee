import { setTimeout as sleep } from 'node:timers/promises';
import { type Bus, openBus, type Topic } from '@vitalstream/bus';
import type { Settings } from '@vitalstream/settings';
import { log } from '@vitalstream/telemetry';
import { Dice } from './dice';

const FIRST_DELAY_MS = 150;
const SECOND_DELAY_MS = 2000;
const MESSAGES_HELD = 256;

/**
 * Has every message delivered at least twice, and out of order. The cleaners listen in a namespace of their own, so
 * that chunks reach them and leave them only through here, and even first deliveries overtake one another.
 * Messages of the other topics are repeated late.
 */
export async function startRelay(mainSettings: Settings, cleanerSettings: Settings) {
  // Its own trouble with Kafka is no news.
  log.level = 'error';
  const [main, aside] = await Promise.all([openBus(mainSettings), openBus(cleanerSettings)]);
  const dice = new Dice('relay');
  let count = 0;

  const carry = (topic: Topic, from: Bus, to: Bus, delays: number[]) =>
    from.subscribe({
      topic,
      group: 'relay',
      concurrency: MESSAGES_HELD,
      async handle({ key, head, body }) {
        if (from === to && head['relayed']) return;
        for (const delay of delays) {
          await sleep(dice.below(delay));
          await to.publish(topic, { key, head: { ...(head as object), relayed: true }, body });
        }
        count++;
      },
    });

  const twice = [FIRST_DELAY_MS, SECOND_DELAY_MS];
  await carry('raw', main, aside, twice);
  for (const topic of ['clean', 'rejected', 'dead-letter'] as const) await carry(topic, aside, main, twice);
  for (const topic of ['dropped', 'publish', 'published', 'train'] as const)
    await carry(topic, main, main, [SECOND_DELAY_MS]);
  return { count: () => count, stop: () => Promise.all([main.close(), aside.close()]) };
}
