import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { type KafkaOptions, kafkaRecipes } from './kafka-recipes';
import { ProcessRunner } from './process-runner';
import { cassandraRecipes, s3Recipe } from './recipes';
import { awaitRing } from './ring';
import { type Recipe, type Runner, Server } from './server';

export { LOGIN, type Security } from './recipes';
export type { Server } from './server';

export interface Wanted extends KafkaOptions {
  kafka?: boolean;
  /** One unless this says more. */
  kafkaBrokers?: number;
  cassandraNodes?: number;
  s3?: boolean;
}

export interface Servers {
  /** The first of the brokers. */
  kafka?: Server;
  brokers: Server[];
  cassandra: Server[];
  s3?: Server;
  /** The `VITALSTREAM_*` variables that lead to them. */
  variables: Record<string, string>;
  /** Makes an S3 bucket, and returns its `s3://` address. */
  createBucket(name: string): Promise<string>;
  /** Ends them, and removes their data. */
  stop(): Promise<void>;
}

/** `TEST_SERVERS` is `processes` or `containers`. Unset, it is containers if a Docker engine answers. */
async function chooseRunner(): Promise<new (recipe: Recipe) => Runner> {
  const dockerAnswers = () => spawnSync('docker', ['info'], { stdio: 'ignore', timeout: 10_000 }).status === 0;
  const way = process.env.TEST_SERVERS || (dockerAnswers() ? 'containers' : 'processes');
  if (way === 'processes') return ProcessRunner;
  if (way === 'containers') return (await import('./container-runner')).ContainerRunner;
  throw new Error(`TEST_SERVERS is "${way}": expected processes or containers.`);
}

function variablesOf({
  brokers,
  cassandra,
  s3,
}: Pick<Servers, 'brokers' | 'cassandra' | 's3'>): Record<string, string> {
  return {
    ...(brokers[0] && { VITALSTREAM_KAFKA_BROKERS: brokers.map((broker) => broker.address).join(',') }),
    ...(cassandra[0] && { VITALSTREAM_CASSANDRA_HOSTS: cassandra.map((node) => node.address).join(',') }),
    ...(s3 && {
      VITALSTREAM_S3_ENDPOINT: `http://${s3.address}`,
      VITALSTREAM_S3_ACCESS_KEY: 'dummy',
      VITALSTREAM_S3_SECRET_KEY: 'dummy',
    }),
  };
}

/** Downloads what Kafka and Cassandra need to run as processes, as their first start otherwise does. */
export async function installServers(): Promise<void> {
  const recipes = [...(await kafkaRecipes([''], {})), ...(await cassandraRecipes(['']))];
  await Promise.all(recipes.map((recipe) => recipe.install()));
}

/** Starts real servers on free ports of loopback, with empty data. */
export async function startServers(wanted: Wanted): Promise<Servers> {
  const ChosenRunner = wanted.topicPolicy ? ProcessRunner : await chooseRunner();
  const root = mkdtempSync(path.join(os.tmpdir(), 'vitalstream-servers-'));
  const newFolder = () => mkdtempSync(path.join(root, 'server-'));
  const serverOf = (recipe: Recipe) => new Server(recipe, new ChosenRunner(recipe));

  const nodeFolders = Array.from({ length: wanted.cassandraNodes ?? 0 }, newFolder);
  const brokerFolders = Array.from({ length: wanted.kafka ? (wanted.kafkaBrokers ?? 1) : 0 }, newFolder);
  const brokers = (await kafkaRecipes(brokerFolders, wanted)).map(serverOf);
  const cassandra = (await cassandraRecipes(nodeFolders, wanted.security)).map(serverOf);
  const s3 = wanted.s3 ? serverOf(await s3Recipe(newFolder())) : undefined;

  const startInTurn = async () => {
    for (const node of cassandra) await node.start();
    await awaitRing(cassandra);
  };
  const stop = async () => {
    await Promise.all([...brokers, ...cassandra, s3].map((server) => server?.dispose()));
    rmSync(root, { recursive: true, force: true });
  };
  const createBucket = async (name: string) => {
    const response = await fetch(`http://${s3?.address}/${name}`, { method: 'PUT' });
    if (!response.ok) throw new Error(`Could not create the bucket ${name}: ${await response.text()}`);
    return `s3://${name}`;
  };

  const outcomes = await Promise.allSettled([...brokers.map((broker) => broker.start()), startInTurn(), s3?.start()]);
  const failure = outcomes.find((outcome) => outcome.status === 'rejected');
  if (failure) {
    await stop();
    throw failure.reason;
  }
  return {
    kafka: brokers[0],
    brokers,
    cassandra,
    s3,
    variables: variablesOf({ brokers, cassandra, s3 }),
    createBucket,
    stop,
  };
}
