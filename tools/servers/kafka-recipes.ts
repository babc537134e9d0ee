import path from 'node:path';
import { installJars } from './install';
import { LOGIN, LOOPBACK, type Security, SMALL_JVM } from './recipes';
import { freePort } from './free-port';
import type { Recipe } from './server';

const KAFKA = '4.1.2';

export interface KafkaOptions {
  security?: Security;
  /** The source of a Java class `Policy` that judges new topics, as a managed service does. It takes this machine's JDK. */
  topicPolicy?: string;
}

function kafkaSecurity({ certificate, key }: Security) {
  const module = 'org.apache.kafka.common.security.plain.PlainLoginModule';
  return {
    'ssl.keystore.type': 'PEM',
    'ssl.keystore.key': key.replaceAll('\n', ' '),
    'ssl.keystore.certificate.chain': certificate.replaceAll('\n', ' '),
    'sasl.enabled.mechanisms': 'PLAIN',
    'listener.name.client.plain.sasl.jaas.config': `${module} required user_${LOGIN.username}="${LOGIN.password}";`,
  };
}

async function kafkaRecipe(
  folder: string,
  index: number,
  controllers: number[],
  { security, topicPolicy }: KafkaOptions,
): Promise<Recipe> {
  const [port, internal, controller] = [await freePort(), await freePort(), controllers[index]];
  const listeners = `CLIENT://${LOOPBACK}:${port},INTERNAL://${LOOPBACK}:${internal}`;
  const properties = {
    'process.roles': 'broker,controller',
    'node.id': index + 1,
    'controller.quorum.voters': controllers.map((voter, at) => `${at + 1}@${LOOPBACK}:${voter}`).join(','),
    'controller.listener.names': 'CONTROLLER',
    'inter.broker.listener.name': 'INTERNAL',
    listeners: `${listeners},CONTROLLER://${LOOPBACK}:${controller}`,
    'advertised.listeners': listeners,
    'listener.security.protocol.map': `CLIENT:${security ? 'SASL_SSL' : 'PLAINTEXT'},INTERNAL:PLAINTEXT,CONTROLLER:PLAINTEXT`,
    'log.dirs': path.join(folder, 'data'),
    'auto.create.topics.enable': false,
    'offsets.topic.replication.factor': controllers.length,
    'offsets.topic.num.partitions': 1,
    'group.initial.rebalance.delay.ms': 0,
    // A broker that was killed may register again only once its old session has ended. Several keep Kafka's 9 s.
    ...(controllers.length === 1 && { 'broker.session.timeout.ms': 6000, 'broker.heartbeat.interval.ms': 500 }),
    ...(topicPolicy && { 'create.topic.policy.class.name': 'Policy' }),
    ...(security && kafkaSecurity(security)),
  };
  const config = path.join(folder, 'server.properties');
  const java = `java ${SMALL_JVM.join(' ')} -Xmx768m -cp "$0/*:$2"`;
  const compile = topicPolicy ? `javac -proc:none -cp "$0/*" "$2/Policy.java"` : 'true';
  const format = `${java} kafka.tools.StorageTool format --ignore-formatted -t vitalstream-test-kafkA -c "$1"`;
  return {
    name: `Kafka broker ${index + 1}`,
    host: LOOPBACK,
    port,
    folder,
    files: {
      ...(topicPolicy && { [path.join(folder, 'Policy.java')]: topicPolicy }),
      [config]: Object.entries(properties)
        .map(([name, value]) => `${name}=${value}\n`)
        .join(''),
    },
    command: (home) => ['sh', '-c', `${compile} && ${format} && exec ${java} kafka.Kafka "$1"`, home, config, folder],
    install: () => installJars(`org.apache.kafka:kafka_2.13:${KAFKA}`, 'org.slf4j:slf4j-simple:1.7.36'),
    image: { name: `apache/kafka:${KAFKA}`, home: '/opt/kafka/libs' },
  };
}

/** One broker for each folder, each of them a controller too. */
export async function kafkaRecipes(folders: string[], options: KafkaOptions): Promise<Recipe[]> {
  const controllers = await Promise.all(folders.map(freePort));
  return Promise.all(folders.map((folder, index) => kafkaRecipe(folder, index, controllers, options)));
}
