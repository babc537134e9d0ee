import path from 'node:path';
import { stringify } from 'yaml';
import { installJars, installPython } from './install';
import { freePort } from './free-port';
import type { Recipe } from './server';

const CASSANDRA = '5.0.9';
const MOTO = '5.2.7';

export const LOOPBACK = '127.0.0.1';
/** Starts quickly and uses little, at some cost in speed. */
export const SMALL_JVM = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC'];

/** Makes a server ask for TLS and a login. Both are PEM texts. */
export interface Security {
  certificate: string;
  key: string;
}

/** Cassandra's first user, which Kafka is given too. */
export const LOGIN = { username: 'cassandra', password: 'cassandra' };

const CASSANDRA_OPENS = Object.entries({
  'java.base': `java.io java.lang java.lang.module java.lang.reflect java.nio java.util java.util.concurrent
    java.util.concurrent.atomic sun.nio.ch jdk.internal.loader jdk.internal.math jdk.internal.misc
    jdk.internal.module jdk.internal.ref jdk.internal.reflect jdk.internal.util.jar`,
  'java.management.rmi': 'com.sun.jmx.remote.internal.rmi',
  'java.rmi': 'sun.rmi.registry sun.rmi.server',
  'java.sql': 'java.sql',
  'jdk.management': 'com.sun.management.internal',
  'jdk.unsupported': 'sun.misc',
}).flatMap(([module, packages]) => packages.split(/\s+/).map((name) => `--add-opens=${module}/${name}=ALL-UNNAMED`));

/** Suites kill nodes, so a write must be in the log before it is acknowledged. docker-compose.yml has the same flags. */
export const BATCH_COMMIT_LOG = [
  '-Dcassandra.config.allow_system_properties=true',
  '-Dcassandra.settings.commitlog_sync=batch',
  '-Dcassandra.settings.commitlog_sync_period=0ms',
];

const CASSANDRA_LOGGING = `<configuration>
  <appender name="console" class="ch.qos.logback.core.ConsoleAppender"><encoder><pattern>%level %msg%n</pattern></encoder></appender>
  <root level="WARN"><appender-ref ref="console"/></root>
</configuration>`;

const cassandraSecurity = ({ certificate, key }: Security) => ({
  authenticator: 'PasswordAuthenticator',
  client_encryption_options: {
    enabled: true,
    optional: false,
    ssl_context_factory: {
      class_name: 'org.apache.cassandra.security.PEMBasedSslContextFactory',
      parameters: { private_key: key + certificate, trusted_certificates: certificate },
    },
  },
});

/** One node for each folder. Node n listens on 127.0.0.n, as the nodes of a cluster share their ports. */
export async function cassandraRecipes(folders: string[], security?: Security): Promise<Recipe[]> {
  const [port, storagePort] = [await freePort(), await freePort()];
  return folders.map((folder, index) => {
    const host = `127.0.0.${index + 1}`;
    const yaml = {
      cluster_name: 'vitalstream',
      partitioner: 'org.apache.cassandra.dht.Murmur3Partitioner',
      endpoint_snitch: 'SimpleSnitch',
      // As in the image's own file, which BATCH_COMMIT_LOG must override.
      commitlog_sync: 'periodic',
      commitlog_sync_period: '10000ms',
      // Several JVMs share a few cores.
      write_request_timeout: '5s',
      cas_contention_timeout: '3s',
      listen_address: host,
      rpc_address: host,
      native_transport_port: port,
      storage_port: storagePort,
      num_tokens: 1,
      initial_token: String((2n ** 64n / BigInt(folders.length)) * BigInt(index) - 2n ** 62n),
      auto_bootstrap: false,
      seed_provider: [
        { class_name: 'org.apache.cassandra.locator.SimpleSeedProvider', parameters: [{ seeds: LOOPBACK }] },
      ],
      ...(security && cassandraSecurity(security)),
    };
    const [config, logging] = [path.join(folder, 'cassandra.yaml'), path.join(folder, 'logback.xml')];
    const properties = [
      ...['-foreground=yes', `.storagedir=${folder}`, `.config=file://${config}`],
      ...['.skip_wait_for_gossip_to_settle=0', '.ring_delay_ms=15000', '.superuser_setup_delay_ms=0'],
    ].map((property) => `-Dcassandra${property}`);
    return {
      name: `Cassandra node ${index + 1}`,
      host,
      port,
      folder,
      files: { [config]: stringify(yaml), [logging]: CASSANDRA_LOGGING },
      command: (home) => [
        ...['java', ...SMALL_JVM, '-Xmx1g', `-javaagent:${home}/jamm-0.4.0.jar`, ...CASSANDRA_OPENS, ...properties],
        ...BATCH_COMMIT_LOG,
        ...[
          `-Dlogback.configurationFile=${logging}`,
          '-cp',
          `${home}/*`,
          'org.apache.cassandra.service.CassandraDaemon',
        ],
      ],
      install: () => installJars(`org.apache.cassandra:cassandra-all:${CASSANDRA}`),
      image: { name: `cassandra:${CASSANDRA}`, home: '/opt/cassandra/lib' },
    };
  });
}

/** moto keeps its objects in memory, so they end with it. */
export async function s3Recipe(folder: string): Promise<Recipe> {
  const port = await freePort();
  return {
    name: 'S3',
    host: LOOPBACK,
    port,
    folder,
    files: {},
    command: (home) => [`${home}/python`, '-m', 'moto.server', '-H', LOOPBACK, '-p', String(port)],
    install: () => installPython(`moto[s3,server]==${MOTO}`),
    image: { name: `motoserver/moto:${MOTO}`, home: '/usr/local/bin' },
  };
}
