import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Invalid, Unavailable } from '@vitalstream/errors';
import { labelOf, type Settings } from '@vitalstream/settings';
import type { Host } from 'cassandra-driver';
import { refuseNewerFormat } from '../format';
import { STORE_FORMAT } from '../store';
import { CassandraRegisters } from './registers';
import { isRejected, type Session } from './session';

/** The register that holds the keyspace's format. */
export const FORMAT_REGISTER = ['$store', 'format'] as const;

const AGREEMENT_POLLS = 100;

/** Two nodes that create one table at once would each make up an id for it, and never agree. */
function table(keyspace: string, name: string, columns: string, options = ''): string {
  const id = createHash('sha256')
    .update(`${keyspace}.${name}`)
    .digest('hex')
    .replace(/(.{8})(.{4})(.{4})(.{4})(.{12}).*/, '$1-$2-$3-$4-$5');
  return `CREATE TABLE IF NOT EXISTS "${keyspace}".${name} (${columns}) WITH id = '${id}'${options}`;
}

const paged = (type: string) =>
  `partition text, key text, page int, pages int, digest text, value ${type}, PRIMARY KEY (partition, key, page)`;

/** A later version sorts first, so a reader who is between two pages of a result never goes on into the next one. */
const RESULT_ROWS = `dataset text, analysis text, version int, position int, total int, measure text, value double,
  texts map<text, text>, numbers map<text, double>,
  published int STATIC, snapshot text STATIC, cautions map<text, frozen<list<text>>> STATIC,
  PRIMARY KEY (dataset, analysis, version, position)`;

/** Entry n takes a keyspace from format n to format n + 1. Each statement must be safe to run twice, and at once. */
const migrations = (keyspace: string) => [
  [
    table(keyspace, 'registers', 'partition text, key text, value text, swap uuid, PRIMARY KEY (partition, key)'),
    table(keyspace, 'documents', paged('text')),
    table(keyspace, 'results', paged('text')),
    table(keyspace, 'blobs', paged('blob')),
  ],
  // `migrateLedger` moves what is in the tables above, and the aggregator fills this one.
  [table(keyspace, 'result_rows', RESULT_ROWS, ' AND CLUSTERING ORDER BY (analysis ASC, version DESC, position ASC)')],
];

/** A keyspace that is made while nodes are still joining would keep too few copies for good. */
function checkJoined(session: Session, { cassandraHosts, cassandraReplication }: Settings): void {
  const [joined, named] = [session.client.hosts.length, new Set(cassandraHosts).size];
  if (cassandraReplication !== undefined || joined >= Math.min(3, named)) return;
  throw new Unavailable(
    `Cassandra has ${joined} node(s), and ${labelOf('cassandraHosts')} names ${named}. Wait for the rest, or set ${labelOf('cassandraReplication')}.`,
  );
}

function keyspaceStatement(settings: Settings, nodes: Host[]): string {
  const copies = settings.cassandraReplication ?? Math.min(3, nodes.length);
  if (copies > nodes.length) {
    throw new Invalid(`${labelOf('cassandraReplication')} is ${copies}, but Cassandra has ${nodes.length} node(s).`);
  }
  const replication = `{'class': 'NetworkTopologyStrategy', '${nodes[0].datacenter.replaceAll("'", "''")}': ${copies}}`;
  return `CREATE KEYSPACE IF NOT EXISTS "${settings.namespace}" WITH replication = ${replication}`;
}

async function changeSchema(session: Session, nodes: Host[], statements: string[]): Promise<void> {
  // Every service picks the same node, which then runs their statements one after another.
  const [host] = nodes.filter((node) => node.isUp()).sort((a, b) => a.address.localeCompare(b.address));
  for (const statement of statements) {
    await session.execute(statement, [], { host, prepare: false, isIdempotent: false, readTimeout: 60_000 });
  }
  // Documented, but missing from the driver's types.
  const metadata = session.client.metadata as unknown as { checkSchemaAgreement(): Promise<boolean> };
  // The driver waits for agreement only after a statement that changed something, and another's may have.
  for (let poll = 0; poll < AGREEMENT_POLLS && !(await metadata.checkSchemaAgreement()); poll++) {
    await sleep(100);
  }
}

/** Creates the keyspace, or brings it to this version's format. Any number of services may do so at once. */
export async function ensureSchema(session: Session, settings: Settings, readOnly: boolean): Promise<void> {
  const { namespace: keyspace } = settings;
  const registers = new CassandraRegisters(session, keyspace);
  const stored = await registers.get(...FORMAT_REGISTER).catch((error) => {
    if (!isRejected(error)) throw error;
    return undefined;
  });
  const format = Number(stored ?? 0);
  refuseNewerFormat(format, `The keyspace ${keyspace}`);
  if (format === STORE_FORMAT || (readOnly && format > 0)) return;
  if (readOnly) throw new Invalid(`The keyspace ${keyspace} holds no store. Check ${labelOf('namespace')}.`);

  const nodes = session.client.hosts.values().filter((host) => host.datacenter === session.dataCenter);
  // An operator may have made the keyspace for a user who may not.
  const exists = Object.hasOwn(session.client.metadata.keyspaces, keyspace);
  if (!exists) checkJoined(session, settings);
  const creation = exists ? [] : [keyspaceStatement(settings, nodes)];
  await changeSchema(session, nodes, [...creation, ...migrations(keyspace).slice(format).flat()]);
  if (!(await registers.swap(...FORMAT_REGISTER, stored, String(STORE_FORMAT)))) {
    await ensureSchema(session, settings, readOnly);
  }
}
