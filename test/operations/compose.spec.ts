import { cpSync, existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseEnv } from 'node:util';
import { readSettings, SERVICES } from '@vitalstream/settings';
import { BATCH_COMMIT_LOG } from '../../tools/servers/recipes';
import { cleanUp, scratchFolder } from '../support/product';
import { INFINITY } from './support/dashboards';
import { IMAGE, settingsInContainer } from './support/image';
import { inRepository, installed, readText, readYaml, run } from './support/tools';

const [CLUSTER, EMBEDDED, MONITORING] = [
  'docker-compose.yml',
  'deploy/compose/embedded.yml',
  'deploy/compose/monitoring.yml',
];
const DATASOURCES = 'deploy/grafana/provisioning/datasources/vitalstream.yml';

const SECRETS = { VITALSTREAM_TOKEN: 'token-of-this-test', GRAFANA_PASSWORD: 'password-of-this-test' };

/** Has Compose check a file against its schema, and resolve it. That needs no engine. */
function resolve(file: string, env = SECRETS) {
  const args = ['--file', file, '--env-file', os.devNull, 'config', '--format', 'json'];
  return run(installed('docker-compose'), args, { env: { HOME: scratchFolder(), ...env } });
}

function projectOf(file: string) {
  const { code, output } = resolve(file);
  if (code !== 0) throw new Error(output);
  return JSON.parse(output);
}

const projects = { [CLUSTER]: projectOf(CLUSTER), [EMBEDDED]: projectOf(EMBEDDED) };

/** The repository's file or folder that a container sees at a path. */
function mountedAt({ volumes }, inContainer: string) {
  const { source, target } = volumes.find(({ target }) => `${inContainer}/`.startsWith(`${target}/`));
  return path.relative(inRepository(), path.join(source, inContainer.slice(target.length)));
}

function scrapeJobOf(file: string) {
  const { prometheus } = projects[file].services;
  return readYaml(mountedAt(prometheus, /--config\.file=(\S+)/.exec(prometheus.command.join(' '))[1]))
    .scrape_configs[0];
}

/** Runs `npm run up` in a folder, with a `docker` that has some memory, and else only prints its arguments. */
function up(folder: string, { args = [], env = {}, exit = 0, memory = 16e9 } = {}) {
  const bin = scratchFolder();
  writeFileSync(
    path.join(bin, 'docker'),
    `#!/bin/sh\n[ "$1" = info ] && echo ${memory} && exit\necho docker "$@"\nexit ${exit}\n`,
    { mode: 0o755 },
  );
  const script = inRepository('deploy/compose/up.mjs');
  const outcome = run(process.execPath, [script, ...args], { cwd: folder, env: { PATH: bin, ...env } });
  return { ...outcome, secrets: parseEnv(readFileSync(path.join(folder, '.env'), 'utf8')) };
}

afterAll(cleanUp);

it('would fail the Compose schema with a misspelt key', () => {
  const folder = scratchFolder();
  cpSync(inRepository('deploy/compose'), path.join(folder, 'deploy/compose'), { recursive: true });
  writeFileSync(path.join(folder, CLUSTER), readText(CLUSTER).replace('read_only', 'readonly'));
  expect(resolve(path.join(folder, CLUSTER))).toEqual({ code: 1, output: expect.stringContaining('readonly') });
});

describe.each([CLUSTER, EMBEDDED])('%s', (file) => {
  const { services } = projects[file];

  it.each(Object.keys(SECRETS))('does not start without %s', (name) => {
    const outcome = resolve(file, { ...SECRETS, [name]: '' });
    expect(outcome).toEqual({ code: 1, output: expect.stringMatching(`${name}.*npm run up`) });
  });

  it.each(Object.keys(services))('pins %s, mounts what exists, and publishes it on loopback only', (name) => {
    const { image, build, healthcheck, ports = [], volumes = [] } = services[name];
    if (build) expect(existsSync(path.join(build.context, build.dockerfile))).toBe(true);
    else expect([image, healthcheck]).toEqual([expect.stringMatching(/:v?\d+\.\d+\.\d+$/), expect.anything()]);
    expect(ports.filter(({ host_ip }) => host_ip !== '127.0.0.1')).toEqual([]);
    expect(volumes.filter(({ type, source }) => type === 'bind' && !existsSync(source))).toEqual([]);
  });

  it('gives Grafana its plugin, its dashboards, and all that its data sources read', () => {
    const { grafana } = services;
    const { environment } = grafana;
    const { providers } = readYaml(mountedAt(grafana, '/etc/grafana/provisioning/dashboards/vitalstream.yml'));
    expect(mountedAt(grafana, providers[0].options.path)).toBe('deploy/grafana/dashboards');
    expect(readText(mountedAt(grafana, environment.GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH))).toContain('"panels"');
    expect(mountedAt(grafana, '/etc/grafana/provisioning/datasources/vitalstream.yml')).toBe(DATASOURCES);
    expect(Object.keys(environment)).toEqual(expect.arrayContaining(readText(DATASOURCES).match(/(?<=\$)\w+/g)));
    expect(environment.GF_PLUGINS_PREINSTALL_SYNC).toMatch(`${INFINITY}@`);
    expect(environment.VITALSTREAM_TOKEN).toBe(SECRETS.VITALSTREAM_TOKEN);
  });
});

describe("the cluster's services", () => {
  const { services } = projects[CLUSTER];

  it.each(SERVICES)('%s has settings that the product takes, and that lead to the other containers', (name) => {
    const { command, environment } = services[name];
    const settings = settingsInContainer(command, environment);
    expect(settings).toMatchObject({ only: name, host: '0.0.0.0', port: IMAGE.port });
    expect(settings.token).toBe(SECRETS.VITALSTREAM_TOKEN);
    expect(`PLAINTEXT://${settings.kafkaBrokers}`).toBe(services.kafka.environment.KAFKA_ADVERTISED_LISTENERS);
    const nodes = Object.keys(services).filter((service) => service.startsWith('cassandra'));
    expect(settings.cassandraHosts).toEqual(nodes.map((node) => `${node}:9042`));
    const s3 = new URL(settings.s3Endpoint);
    expect(services[s3.hostname].entrypoint.join(' ')).toContain(`--port :${s3.port} `);
    expect(services[s3.hostname].environment).toEqual({
      ROOT_ACCESS_KEY: settings.s3AccessKey,
      ROOT_SECRET_KEY: settings.s3SecretKey,
    });
  });

  it('keep their data on nodes with durable writes, and addresses that no other container is given', () => {
    const nodes = [1, 2, 3].map((node) => services[`cassandra-${node}`]);
    expect(projects[CLUSTER].networks.default.ipam.config).toEqual([
      { subnet: '172.29.84.0/24', ip_range: '172.29.84.128/25' },
    ]);
    expect(nodes.map(({ networks }) => networks.default.ipv4_address)).toEqual(
      [11, 12, 13].map((n) => `172.29.84.${n}`),
    );
    for (const { environment } of nodes) expect(environment.JVM_EXTRA_OPTS.split(' ')).toEqual(BATCH_COMMIT_LOG);
  });

  it('are published, scraped and queried on the port that they listen on', () => {
    expect(services['results-api'].ports).toMatchObject([{ published: '8080', target: IMAGE.port }]);
    expect(scrapeJobOf(CLUSTER).dns_sd_configs).toMatchObject([{ names: SERVICES, port: IMAGE.port }]);
    expect(services.grafana.environment.VITALSTREAM_URL).toBe(`http://results-api:${IMAGE.port}`);
  });
});

it('watches an embedded server at its default address, from loopback', () => {
  const { host, port } = readSettings({}, {});
  const { prometheus, grafana } = projects[EMBEDDED].services;
  expect(scrapeJobOf(EMBEDDED).static_configs).toEqual([{ targets: [`${host}:${port}`] }]);
  expect(grafana.environment).toMatchObject({ VITALSTREAM_URL: `http://${host}:${port}`, GF_SERVER_HTTP_ADDR: host });
  expect(prometheus.command).toContain(`--web.listen-address=${new URL(grafana.environment.PROMETHEUS_URL).host}`);
  expect([prometheus.network_mode, grafana.network_mode]).toEqual(['host', 'host']);
});

describe('npm run up', () => {
  it('makes each secret that the files need, once, and shows none', () => {
    const folder = scratchFolder();
    const { code, output, secrets } = up(folder);
    expect([code, output]).toEqual([0, expect.stringContaining(`docker compose --file ${CLUSTER} --env-file .env up`)]);
    const needed = [CLUSTER, EMBEDDED, MONITORING].flatMap(
      (file) => readText(file).match(/(?<=\$\{)\w+(?=:\?)/g) ?? [],
    );
    expect(new Set(Object.keys(secrets))).toEqual(new Set(needed));
    for (const secret of Object.values(secrets)) {
      expect(secret).toMatch(/^[\da-f]{48}$/);
      expect(output).not.toContain(secret);
    }
    expect(statSync(path.join(folder, '.env')).mode & 0o777).toBe(0o600);
    expect(up(folder, { args: ['--embedded'] })).toEqual({
      code: 0,
      output: expect.stringContaining(EMBEDDED),
      secrets,
    });
    expect(up(scratchFolder()).secrets.VITALSTREAM_TOKEN).not.toBe(secrets.VITALSTREAM_TOKEN);
  });

  it("keeps a token of the user's own, in the file or in the shell", () => {
    const folder = scratchFolder();
    writeFileSync(path.join(folder, '.env'), 'VITALSTREAM_TOKEN=mine');
    expect(up(folder).secrets).toEqual({ VITALSTREAM_TOKEN: 'mine', GRAFANA_PASSWORD: expect.any(String) });
    expect(Object.keys(up(scratchFolder(), { env: { VITALSTREAM_TOKEN: 'mine' } }).secrets)).toEqual([
      'GRAFANA_PASSWORD',
    ]);
  });

  it('starts no cluster with too little memory, which the dashboards alone do not need', () => {
    const refusal = up(scratchFolder(), { memory: 8e9 });
    expect(refusal).toMatchObject({
      code: 1,
      output: expect.stringMatching(/^The cluster needs 10 GB.* 8\.0 GB.*\n$/),
    });
    expect(up(scratchFolder(), { memory: 8e9, args: ['--embedded'] }).code).toBe(0);
  });

  it('leaves a .env with which the commands of the docs find all that they need', () => {
    const folder = scratchFolder();
    up(folder);
    const args = ['--file', inRepository(CLUSTER), '--env-file', path.join(folder, '.env'), 'config', '--quiet'];
    expect(run(installed('docker-compose'), args, { env: { HOME: folder } })).toEqual({ code: 0, output: '' });
  });

  it('fails when Compose does, and says so when Docker is missing', () => {
    expect(up(scratchFolder(), { exit: 3 })).toMatchObject({ code: 3, output: expect.not.stringContaining('Grafana') });
    const withoutDocker = up(scratchFolder(), { env: { PATH: scratchFolder() } });
    expect(withoutDocker).toMatchObject({ code: 1, output: expect.stringContaining('This needs Docker') });
  });

  it('keeps secrets in files that git ignores', () => {
    const files = ['.env', 'deploy/kubernetes/secrets.env'];
    expect(run('git', ['check-ignore', ...files]).output).toBe(`${files.join('\n')}\n`);
  });
});
