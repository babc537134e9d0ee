import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { log } from '@vitalstream/telemetry';
import { GroupMember } from './group-member';

const never = () => new Promise(() => {});

/** A consumer of kafkajs that hangs as one may when a broker goes away: it neither crashes nor disconnects. */
const hangingConsumer = () =>
  Object.assign(new EventEmitter(), {
    events: { CRASH: 'crash', GROUP_JOIN: 'join', HEARTBEAT: 'heartbeat' },
    connect: async () => {},
    subscribe: async () => {},
    run: async () => {},
    disconnect: jest.fn(never),
  });

afterEach(() => jest.useRealTimers());

test('a consumer that falls silent is reported and replaced, and is dismissed if it comes back', async () => {
  jest.useFakeTimers();
  const warned = jest.spyOn(log, 'warn').mockImplementation();
  const consumers = [hangingConsumer(), hangingConsumer()];
  const [first, second] = consumers;
  const client = { kafka: { consumer: () => consumers.shift() }, explain: (error) => error, within: async () => {} };
  const member = new GroupMember(client, { concurrency: 1 }, 'raw', 'raw.cleaner');

  await jest.advanceTimersByTimeAsync(15_000);
  first.emit('heartbeat');
  await jest.advanceTimersByTimeAsync(15_000);
  expect(member.fault).toBeUndefined();

  await jest.advanceTimersByTimeAsync(6000);
  expect(member.fault.message).toMatch(/no heartbeat/);
  expect(warned).toHaveBeenCalledTimes(1);
  while (consumers.length > 0) await Promise.all([sleep(50), jest.advanceTimersByTimeAsync(50)]);
  second.emit('join', { payload: { memberAssignment: { raw: [0] } } });
  expect(member.fault).toBeUndefined();

  first.emit('heartbeat');
  expect(first.disconnect).toHaveBeenCalledTimes(2);
  expect(second.disconnect).not.toHaveBeenCalled();
  await member.stop();
});
