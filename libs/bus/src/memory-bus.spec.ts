import { setTimeout as sleep } from 'node:timers/promises';
import { Unavailable } from '@vitalstream/errors';
import { busContract } from './bus.contract';
import { MemoryBus } from './memory-bus';
import { gate, inbox, until } from './testing/inbox';

busContract(async () => new MemoryBus());

const message = (bytes) => ({ key: 'k', head: bytes, body: new Uint8Array(bytes) });

async function fullBus() {
  const bus = new MemoryBus(1000);
  const { open, opened } = gate();
  const received = await inbox(bus, { handle: () => opened });
  await bus.publish('raw', message(450));
  await bus.publish('raw', message(451));
  return { bus, open, received };
}

it('holds publishers back while a topic is full, and admits them in turn', async () => {
  const { bus, open, received } = await fullBus();
  const waiting = [bus.publish('raw', message(5000)), bus.publish('raw', message(1))];
  expect(await Promise.race([...waiting, sleep(50, 'waiting')])).toBe('waiting');

  open();
  await until(() => received.length === 4);
  expect(received.map(({ head }) => head)).toEqual([450, 451, 5000, 1]);
});

it('refuses waiting publishers when it closes', async () => {
  const { bus, open } = await fullBus();
  const waiting = bus.publish('raw', message(500));
  const closed = bus.close();
  await expect(waiting).rejects.toThrow(Unavailable);
  open();
  await closed;
});

it('passes a body without copying it', async () => {
  const bus = new MemoryBus();
  const received = [];
  await inbox(bus, { handle: async (delivery) => void received.push(delivery) });
  const sent = message(10);
  await bus.publish('raw', sent);
  await until(() => received.length === 1);
  expect(received[0].body).toBe(sent.body);
});

it('drops and releases what nobody subscribes to', async () => {
  const bus = new MemoryBus(1000);
  const released = jest.fn();
  for (let n = 0; n < 5; n++) await bus.publish('train', message(900), released);
  await until(() => released.mock.calls.length === 5);
  expect(await bus.lag()).toEqual([]);
});
