import * as z from 'zod';

export const MAX_CHUNK_BYTES = 16 << 20;

export const SERVICES = ['ingestor', 'cleaner', 'aggregator', 'ml-trainer', 'results-api'] as const;
export type ServiceName = (typeof SERVICES)[number];

const whole = (min: number, max: number) => z.coerce.number().int().min(min).max(max);
const seconds = z.coerce.number().min(0).max(2_000_000);
const toggle = z.union([z.boolean(), z.stringbool()]);
const text = z.string().min(1);
const isAddress = (address: string) =>
  /^(\[[\da-f:]+\]|[\w.-]+)(:[1-9]\d*)?$/i.test(address) && URL.canParse(`tcp://${address}`);
const addresses = z
  .string()
  .transform((list) => list.split(',').map((address) => address.trim()))
  .refine((list) => list.every(isAddress), { error: 'expected host:port, with commas between several' });

/** Each setting is a flag (`--kafka-brokers`) and a variable (`VITALSTREAM_KAFKA_BROKERS`). */
export const settingsSchema = z.object({
  host: text.default('127.0.0.1').describe('Address to listen on. Any but loopback needs a token'),
  port: whole(0, 65535).default(8080).describe('Port to listen on'),
  data: text.optional().describe('Data folder (default: ./data)'),
  bucket: text.optional().describe('Folder or s3://bucket/prefix to watch (default: bucket in the data folder)'),
  demo: toggle.default(false).describe('Use made-up samples, kept apart in the folder demo of the data folder'),
  only: z.enum(SERVICES).optional().describe('Run one service of a cluster'),
  token: text.optional().describe('Bearer token for writes and for anything about individuals'),
  access: z
    .enum(['open', 'token'])
    .default('open')
    .describe('With token, everything but the health checks needs the token; with open, statistics do not'),
  minCell: whole(2, 1000).optional().describe('Suppress counts below this for callers without the token'),
  logLevel: z.enum(['debug', 'info', 'warn', 'error', 'silent']).default('info').describe('Least level to log'),
  workers: whole(1, 256).optional().describe('Worker threads (default: one for each core, up to 4)'),
  cacheMegabytes: whole(0, 4000)
    .default(520)
    .describe('Memory in which questions keep decoded columns; it is taken only as they need it'),
  chunkBytes: whole(1024, MAX_CHUNK_BYTES)
    .default(8 << 20)
    .describe('Size of the chunks that files are cut into; twice this for sharded tables, up to 16 MiB'),
  settleSeconds: seconds.default(2).describe('How long a file in the bucket must stay unchanged before it is taken'),
  retainSeconds: seconds.default(600).describe('How long replaced and deleted data stays for readers in progress'),
  maxUploadBytes: whole(1, 2 ** 50)
    .default(64 * 2 ** 30)
    .describe('Largest file that the API takes'),
  trainSeconds: seconds.default(60).describe('How often to retrain models whose data changed; 0 turns it off'),
  trainSeed: whole(0, 2 ** 31 - 1)
    .default(1)
    .describe('Seed of the draw of test rows and folds in training'),
  namespace: z
    .string()
    .regex(/^[a-z][a-z\d_]{0,47}$/, 'expected up to 48 lower-case letters, digits and _, starting with a letter')
    .default('vitalstream')
    .describe('Prefix of the topics, and name of the keyspace'),
  kafkaBrokers: addresses.optional().describe('Kafka brokers, as host:port,host:port'),
  kafkaPartitions: whole(1, 1000).default(6).describe('Partitions of each topic, and so the most replicas kept busy'),
  kafkaReplication: whole(1, 16).optional().describe('Copies of a new topic (default: one for each broker, up to 3)'),
  kafkaRetentionHours: whole(1, 87_600).default(24).describe('How long a new topic keeps its messages'),
  kafkaUsername: text.optional().describe('SASL user name for Kafka'),
  kafkaPassword: text.optional().describe('SASL password for Kafka'),
  kafkaSaslMechanism: z
    .enum(['plain', 'scram-sha-256', 'scram-sha-512'])
    .default('plain')
    .describe('SASL mechanism for Kafka'),
  kafkaTls: toggle.default(false).describe('Connect to Kafka over TLS, as any of the next three settings also does'),
  kafkaTlsCa: text.optional().describe("PEM file of the authority behind Kafka's certificates"),
  kafkaTlsCert: text.optional().describe('PEM file of a client certificate for Kafka'),
  kafkaTlsKey: text.optional().describe("PEM file of that certificate's key"),
  cassandraHosts: addresses.optional().describe('Cassandra nodes, as host:port,host:port'),
  cassandraDataCenter: text.optional().describe('Data centre to use (default: the only one)'),
  cassandraReplication: whole(1, 16)
    .optional()
    .describe('Copies in a new keyspace (default: one for each node, up to 3)'),
  cassandraConsistency: z
    .enum(['local-quorum', 'quorum', 'all'])
    .default('local-quorum')
    .describe('Consistency of reads and writes'),
  cassandraUsername: text.optional().describe('User name for Cassandra'),
  cassandraPassword: text.optional().describe('Password for Cassandra'),
  cassandraTls: toggle
    .default(false)
    .describe('Connect to Cassandra over TLS, as any of the next three settings also does'),
  cassandraTlsCa: text.optional().describe("PEM file of the authority behind Cassandra's certificates"),
  cassandraTlsCert: text.optional().describe('PEM file of a client certificate for Cassandra'),
  cassandraTlsKey: text.optional().describe("PEM file of that certificate's key"),
  s3Endpoint: z
    .url({ protocol: /^https?$/, error: 'expected an http:// or https:// address' })
    .optional()
    .describe('Address of an S3 server other than AWS'),
  s3Region: text.optional().describe('Region of the S3 bucket (default: AWS_REGION, or us-east-1)'),
  s3AccessKey: text.optional().describe("Access key for S3 (default: the AWS SDK's own sources, such as a role)"),
  s3SecretKey: text.optional().describe('Secret key for S3'),
});

export type SettingName = keyof typeof settingsSchema.shape;
export type Settings = z.output<typeof settingsSchema> & { data: string; bucket: string };
