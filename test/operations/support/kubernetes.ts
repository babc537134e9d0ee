import { spawn } from 'node:child_process';
import { generateKeyPairSync, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { stringify } from 'yaml';
import { freePort } from '../../../tools/servers/free-port';
import { scratchFolder, until } from '../../support/product';
import { installed, run } from './tools';

/** A real API server on loopback. It validates and admits objects, but has no node, so no pod ever runs. */
export class Kubernetes {
  private readonly folder = scratchFolder();
  private readonly programs = [];

  async start() {
    const [etcd, peers] = [`http://127.0.0.1:${await freePort()}`, `http://127.0.0.1:${await freePort()}`];
    const [port, token] = [await freePort(), randomUUID()];
    const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
    const key = this.write('accounts.key', privateKey.export({ type: 'pkcs8', format: 'pem' }));
    const cluster = { server: `https://127.0.0.1:${port}`, 'certificate-authority': 'apiserver.crt' };
    const kubeconfig = {
      clusters: [{ name: 'test', cluster }],
      users: [{ name: 'test', user: { token } }],
      contexts: [{ name: 'test', context: { cluster: 'test', user: 'test' } }],
      'current-context': 'test',
    };
    this.write('kubeconfig', stringify(kubeconfig));

    this.launch('etcd', {
      'data-dir': 'etcd',
      'listen-client-urls': etcd,
      'advertise-client-urls': etcd,
      'listen-peer-urls': peers,
    });
    this.launch('kube-apiserver', {
      'etcd-servers': etcd,
      'bind-address': '127.0.0.1',
      'advertise-address': '127.0.0.1',
      // Any other type refuses a loopback address.
      'endpoint-reconciler-type': 'none',
      'secure-port': port,
      'cert-dir': this.folder,
      'token-auth-file': this.write('tokens.csv', `${token},test,test,system:masters\n`),
      'service-cluster-ip-range': '10.96.0.0/24',
      'service-account-issuer': 'test',
      'service-account-key-file': key,
      'service-account-signing-key-file': key,
    });
    await until('the API server', () => this.isReady(), 120_000);
  }

  /** Its config is this server's alone, so it cannot reach a cluster of the developer's. */
  kubectl(args: string[], input?: string) {
    return run(installed('kubectl'), ['--kubeconfig=kubeconfig', '--cache-dir=cache', ...args], {
      cwd: this.folder,
      input,
    });
  }

  async stop() {
    for (const { child } of this.programs) child.kill('SIGKILL');
    await Promise.all(this.programs.map(({ exited }) => exited));
  }

  private isReady() {
    const ended = this.programs.find(({ child }) => child.exitCode !== null);
    if (ended) throw new Error(`${ended.name} ended: ${ended.log}`);
    return this.kubectl(['get', '--raw=/readyz']).code === 0;
  }

  private launch(name: string, flags) {
    const args = Object.entries(flags).map(([flag, value]) => `--${flag}=${value}`);
    const child = spawn(installed(name), args, { cwd: this.folder, stdio: ['ignore', 'ignore', 'pipe'] });
    const program = { name, child, exited: once(child, 'exit'), log: '' };
    child.stderr.on('data', (text) => (program.log = (program.log + text).slice(-2000)));
    this.programs.push(program);
  }

  private write(name: string, content) {
    const file = path.join(this.folder, name);
    writeFileSync(file, content);
    return file;
  }
}
