// Starts the cluster with its dashboards or, with --embedded, only the dashboards. It needs nothing installed but Docker.
import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { parseArgs, parseEnv } from 'node:util';

const CLUSTER_GIGABYTES = 10;
const SECRETS_FILE = '.env';
const SECRETS = ['VITALSTREAM_TOKEN', 'GRAFANA_PASSWORD'];

/** A secret from the shell is left to the shell: Compose prefers it to the file's. */
function makeMissingSecrets() {
  const text = existsSync(SECRETS_FILE) ? readFileSync(SECRETS_FILE, 'utf8') : '';
  const saved = parseEnv(text);
  const lines = SECRETS.filter((name) => !saved[name] && !process.env[name]).map(
    (name) => `${name}=${randomBytes(24).toString('hex')}\n`,
  );
  if (lines.length > 0)
    appendFileSync(SECRETS_FILE, (/[^\n]$/.test(text) ? '\n' : '') + lines.join(''), { mode: 0o600 });
}

/** With less, the kernel ends a Cassandra node minutes into the start, and Compose only says that it is unhealthy. */
function checkMemory() {
  const { stdout } = spawnSync('docker', ['info', '--format', '{{.MemTotal}}'], { encoding: 'utf8' });
  const gigabytes = Number(stdout) / 1e9;
  // Where no engine answers, Compose says why.
  if (!(gigabytes > 0 && gigabytes < CLUSTER_GIGABYTES)) return;
  console.error(
    `The cluster needs ${CLUSTER_GIGABYTES} GB of memory, and Docker has ${gigabytes.toFixed(1)} GB. ` +
      'Give Docker more, or run npm start with npm run up:embedded.',
  );
  process.exit(1);
}

const { embedded } = parseArgs({ options: { embedded: { type: 'boolean' } } }).values;
makeMissingSecrets();
if (!embedded) checkMemory();

const file = embedded ? 'deploy/compose/embedded.yml' : 'docker-compose.yml';
const envFile = existsSync(SECRETS_FILE) ? ['--env-file', SECRETS_FILE] : [];
const command = ['compose', '--file', file, ...envFile, 'up', '--build', '--wait'];
const { error, status } = spawnSync('docker', command, { stdio: 'inherit' });
if (error) console.error(`This needs Docker, with its Compose plugin: ${error.message}.`);
if (status !== 0) process.exit(status ?? 1);

const placeOf = (name) => `${name} in ${process.env[name] ? 'your shell' : SECRETS_FILE}`;
if (!embedded) console.log(`Explorer and API  http://127.0.0.1:8080  token: ${placeOf('VITALSTREAM_TOKEN')}`);
console.log(`Grafana           http://127.0.0.1:3000  user: admin, password: ${placeOf('GRAFANA_PASSWORD')}`);
console.log('Prometheus        http://127.0.0.1:9090');
