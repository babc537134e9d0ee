import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort } from '../../tools/servers/free-port';

export const BIN = path.resolve(__dirname, '../../dist/vitalstream.js');

const folders: string[] = [];
const servers: Server[] = [];

/** Settings of the developer's own shell must not reach the product under test. */
const environment = (env) => ({
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(VITALSTREAM_|NODE_ENV$)/.test(name))),
  ...env,
});

/** Ends the servers and removes the folders that this file's tests made. Give it to `afterAll` or `afterEach`. */
export async function cleanUp() {
  await Promise.all(servers.splice(0).map((server) => server.stop('SIGKILL')));
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true });
}

export function scratchFolder() {
  const folder = mkdtempSync(path.join(os.tmpdir(), 'vitalstream-'));
  folders.push(folder);
  return folder;
}

/** Polls until `probe` gives something truthy, and returns that. */
export async function until(what: string, probe, patienceMs = 50_000) {
  for (const deadline = Date.now() + patienceMs; Date.now() < deadline; await sleep(25)) {
    const found = await probe();
    if (found) return found;
  }
  throw new Error(`Gave up waiting for ${what}.`);
}

/** Runs the built command to its end, under the command `wrap` if there is one. */
export function vitalstream(
  args: string[],
  env = {},
  wrap = [],
): Promise<{ code: number; stdout: string; stderr: string }> {
  return new Promise((resolve) => {
    const options = { env: environment(env), maxBuffer: 1 << 28, timeout: 120_000 };
    const [command, ...rest] = [...wrap, process.execPath, BIN, ...args];
    execFile(command, rest, options, (error, stdout, stderr) => {
      resolve({ code: error ? Number(error.code ?? -1) : 0, stdout, stderr });
    });
  });
}

/** A `vitalstream serve` process. It can be stopped and started again, on the same port and data folder. */
export class Server {
  url: string;
  /** Both of its output streams. */
  log = '';
  child;
  readonly data: string;
  readonly bucket: string;
  private port: number;
  private exited: Promise<unknown[]>;

  /** `wrap` is a command to run it under, such as `prlimit`. */
  constructor(
    readonly options: {
      args?: string[];
      env?: Record<string, string>;
      data?: string;
      wrap?: string[];
      bin?: string;
      node?: string;
    } = {},
  ) {
    this.data = options.data ?? scratchFolder();
    this.bucket = path.join(this.data, 'bucket');
    servers.push(this);
  }

  static start(options: Server['options'] = {}) {
    return new Server(options).start();
  }

  /** Starts the process without waiting for it. */
  async launch() {
    this.port ??= await freePort();
    this.url = `http://127.0.0.1:${this.port}`;
    const { args = [], env, wrap = [], bin = BIN, node = process.execPath } = this.options;
    const [command, ...rest] = [...wrap, node, bin, 'serve', '--port', `${this.port}`, '--data', this.data, ...args];
    this.child = spawn(command, rest, {
      env: environment({ VITALSTREAM_SETTLE_SECONDS: '0.3', ...env }),
      stdio: ['pipe', 'pipe', 'pipe', 'ipc'],
    });
    this.exited = once(this.child, 'exit');
    for (const stream of [this.child.stdout, this.child.stderr]) stream.on('data', (text) => (this.log += text));
    return this;
  }

  async start(patienceMs?: number) {
    await this.launch();
    const isReady = async () => {
      if (this.child.exitCode !== null) throw new Error(`The server exited: ${this.log}`);
      return (await this.get('/readyz').catch(() => undefined))?.status === 200;
    };
    await until('/readyz', isReady, patienceMs);
    return this;
  }

  /** Returns the exit code. Windows has no SIGTERM, and asks with a message. */
  async stop(how: NodeJS.Signals | 'shutdown' = process.platform === 'win32' ? 'shutdown' : 'SIGTERM') {
    if (how === 'shutdown') this.child?.send(how, () => {});
    else this.child?.kill(how);
    return (await this.exited)?.[0];
  }

  /** Sends the server's token, if it has one. `body` is parsed when it is JSON. */
  async call(method: string, route: string, { body = undefined, headers = {} } = {}) {
    const token = this.options.env?.VITALSTREAM_TOKEN;
    const response = await fetch(this.url + route, {
      method,
      body,
      headers: { ...(token && { authorization: `Bearer ${token}` }), ...headers },
    });
    const bytes = Buffer.from(await response.arrayBuffer());
    const isJson = /json/.test(response.headers.get('content-type') ?? '') && bytes.length > 0;
    return {
      status: response.status,
      headers: response.headers,
      bytes,
      body: isJson ? JSON.parse(`${bytes}`) : `${bytes}`,
    };
  }

  get(route: string) {
    return this.call('GET', route);
  }

  /** Uploads a file, waits for its results, and returns its record. */
  async put(name: string, content, query = '') {
    return (await this.call('PUT', `/v1/files/${encodeURIComponent(name)}?wait=true${query}`, { body: content })).body;
  }

  delete(name: string) {
    return this.call('DELETE', `/v1/files/${encodeURIComponent(name)}?wait=true`);
  }

  /** Waits until a file is known and no longer loading, and returns its record. */
  settled(name: string) {
    return until(`${name} to settle`, async () => {
      const { status, body } = await this.get(`/v1/files/${encodeURIComponent(name)}`);
      return status === 200 && body.status !== 'loading' && body;
    });
  }

  /** Such as `us-mortality/top-causes?year=2015`. */
  async result(analysis: string) {
    const { status, body } = await this.get(`/v1/results/${analysis}`);
    if (status !== 200) throw new Error(`${analysis}: HTTP ${status}: ${JSON.stringify(body)}`);
    return body;
  }

  /** What every analysis without a model says, apart from when it was published: for comparing two runs. */
  async allResults() {
    const results = {};
    for (const dataset of (await this.get('/v1/datasets')).body.datasets) {
      for (const { id, parameters } of dataset.analyses.filter(({ model }) => !model)) {
        const needed = parameters.filter((parameter) => parameter.atLeast > 0 && !parameter.default);
        const query = needed.map(
          ({ name, atLeast, values = [] }) => `&${name}=${values.slice(0, atLeast).map(({ value }) => value)}`,
        );
        const { rows, total, summary, notes, missing, sources } = await this.result(
          `${dataset.id}/${id}?limit=100000${query.join('')}`,
        );
        results[`${dataset.id}/${id}`] = { rows, total, summary, notes, missing, sources };
      }
    }
    return results;
  }
}
