import { execFileSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Server as Backend, Servers } from '../../tools/servers';
import type { Server } from '../support/product';
import { PATIENCE_MS } from './deployment';
import type { Dice } from './dice';
import type { Trial } from './trial';

/** Each fault breaks something and mends it before it returns. It returns how often it struck, if that is not once. */
type ServiceFault = (service: Server, dice: Dice, trial: Trial) => Promise<number | void>;
type SystemFault = (trial: Trial, dice: Dice) => Promise<void>;

/** Longer than an ingestor's lease and a Kafka session, so that others take the service's work over. */
const LONG_MS = 9000;
const SHORT_MS = 300;

/** Makes each write past `bytes` of any file fail, as on a full disk. */
export function capFileSize({ child, options }: Server, bytes: number | 'unlimited'): void {
  // A process's limits are set from its own group, which partitions make another than ours.
  const [command, ...args] = [...(options.wrap ?? []), 'prlimit', '--pid', `${child.pid}`, `--fsize=${bytes}:`];
  execFileSync(command, args);
}

/** A fifth of the killed services are killed again while they start. */
const kill: ServiceFault = async (service, dice) => {
  const [isTwice, delay] = [dice.oneIn(5), dice.below(1000)];
  await service.stop('SIGKILL');
  if (isTwice) {
    await service.launch();
    await sleep(delay);
    await service.stop('SIGKILL');
  }
  await service.start(PATIENCE_MS);
  return isTwice ? 2 : 1;
};

async function freeze({ child }: Server, milliseconds: number): Promise<void> {
  child.kill('SIGSTOP');
  await sleep(milliseconds);
  child.kill('SIGCONT');
}

/** A cut that dropped no packet was no fault, and does not count. */
const cutFrom =
  (choose: (servers: Servers, dice: Dice) => Backend[]): ServiceFault =>
  async (service, dice, { deployment }) => {
    const mend = deployment.cut(service, choose(deployment.servers, dice));
    await sleep(LONG_MS);
    return Math.min(1, mend());
  };

export const PARTITIONS = {
  'cut-from-kafka': cutFrom(({ brokers }) => brokers),
  'cut-from-cassandra': cutFrom(({ cassandra }) => cassandra),
  'cut-from-one-of-each': cutFrom(({ brokers, cassandra }, dice) => [dice.pick(brokers), dice.pick(cassandra)]),
};

/** These strike one service, and several of them may strike at once. */
export const SERVICE_FAULTS = {
  kill,
  freeze: (service, dice) => freeze(service, dice.below(SHORT_MS)),
  'long-freeze': (service) => freeze(service, LONG_MS),
  ...PARTITIONS,
} satisfies Record<string, ServiceFault>;

/** Lasts until a write was turned down. In a cluster, only the API writes files: those of the bucket. */
const fillDisk: SystemFault = async (trial, dice) => {
  const { apis } = trial.deployment;
  const bytes = dice.pick([0, 20_000]);
  for (const api of apis) capFileSize(api, bytes);
  const { status } = await apis[0].call('PUT', '/v1/files/no-room.csv', { body: Buffer.alloc(100_000) });
  await sleep(500 + dice.below(1000));
  for (const api of apis) capFileSize(api, 'unlimited');
  if (status !== 503) throw new Error(`An upload to a full disk got HTTP ${status}.`);
};

/** Changes must go on being published without one server of three, and no request may fail. */
const loseOne =
  (of: 'brokers' | 'cassandra', how: 'kill' | 'freeze'): SystemFault =>
  async (trial, dice) => {
    const { servers, failures } = trial.deployment;
    const server = dice.pick(servers[of]);
    const before = failures.length;
    await server[how]();
    await trial.published(2);
    const failed = failures.slice(before);
    await (how === 'kill' ? server.start() : server.thaw());
    if (failed.length > 0) throw new Error(`With one of three ${of} away (${how}):\n${failed.join('\n')}`);
  };

/** Returns what each API answers on these routes while all of these servers are down. */
async function statusesWithout(servers: Backend[], apis: Server[], routes: string[]): Promise<number[]> {
  await Promise.all(servers.map((server) => server.kill()));
  const responses = await Promise.all(apis.flatMap((api) => routes.map((route) => api.get(route))));
  await Promise.all(servers.map((server) => server.start()));
  return responses.map(({ status }) => status);
}

const loseAll =
  (of: 'brokers' | 'cassandra', expected: number): SystemFault =>
  async ({ deployment: { servers, apis } }) => {
    const routes = ['/readyz', '/v1/files', '/v1/results/us-mortality/deaths-by-month'];
    const statuses = await statusesWithout(servers[of], apis, routes);
    if (statuses.some((status) => status !== expected))
      throw new Error(`Without any ${of}, the API answered ${statuses}, and not ${expected}.`);
  };

/** These strike alone. Two that take the same servers stand apart, so that those can catch up in between. */
export const SYSTEM_FAULTS = {
  'node-frozen': loseOne('cassandra', 'freeze'),
  'broker-frozen': loseOne('brokers', 'freeze'),
  'node-killed': loseOne('cassandra', 'kill'),
  'broker-killed': loseOne('brokers', 'kill'),
  'full-disk': fillDisk,
  'kafka-down': loseAll('brokers', 200),
  'cassandra-down': loseAll('cassandra', 503),
} satisfies Record<string, SystemFault>;

export type Kind = keyof typeof SERVICE_FAULTS | keyof typeof SYSTEM_FAULTS;

export const KINDS = Object.keys({ ...SERVICE_FAULTS, ...SYSTEM_FAULTS }) as Kind[];
/** Nobody takes over from an embedded server, so a long freeze would show no more than a short one. */
export const EMBEDDED_KINDS: Kind[] = ['kill', 'freeze', 'full-disk'];
