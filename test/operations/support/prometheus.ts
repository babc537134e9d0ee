import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { stringify } from 'yaml';
import { freePort } from '../../../tools/servers/free-port';
import { scratchFolder, type Server, until } from '../../support/product';
import { inRepository, readYaml } from './tools';

/** A real Prometheus, with a shipped config's job and rules. It scrapes the given servers, and does so every second. */
export class Prometheus {
  private readonly startedAt = Date.now() / 1000;
  private readonly exited: Promise<unknown>;

  private constructor(
    private readonly address: string,
    private readonly child,
  ) {
    this.exited = once(child, 'exit');
  }

  static async start(configName: string, servers: Server[]) {
    const { rule_files, scrape_configs } = readYaml(`deploy/prometheus/${configName}`);
    const targets = servers.map(({ url }) => new URL(url).host);
    const config = {
      global: { scrape_interval: '1s', evaluation_interval: '1s' },
      rule_files: rule_files.map((file) => inRepository('deploy/prometheus', file)),
      scrape_configs: scrape_configs.map((job) => ({ ...job, dns_sd_configs: [], static_configs: [{ targets }] })),
    };
    const [folder, address] = [scratchFolder(), `127.0.0.1:${await freePort()}`];
    const file = path.join(folder, 'prometheus.yml');
    writeFileSync(file, stringify(config));
    const args = [`--config.file=${file}`, `--storage.tsdb.path=${folder}/data`, `--web.listen-address=${address}`];
    return new Prometheus(address, spawn('prometheus', args, { stdio: 'ignore' }));
  }

  async stop() {
    this.child.kill('SIGKILL');
    await this.exited;
  }

  /** Waits until each of `count` targets has been scraped since this call. */
  async scraped(count: number) {
    const query = `count(timestamp(up) > ${Date.now() / 1000} and up == 1)`;
    await until('a scrape', async () => (await this.values(query).catch(() => ({})))[''] === count, 120_000);
  }

  /** The series that a query gives now. */
  now(query: string) {
    return this.ask('query', { query });
  }

  /** The series that it gives for each second so far. The steps end now, so that the last scrape counts. */
  history(query: string) {
    const end = Date.now() / 1000;
    return this.ask('query_range', { query, start: end - Math.ceil(end - this.startedAt), end, step: 1 });
  }

  /** A query's values, each under those of its labels, with spaces between. */
  async values(query: string, ...labels: string[]): Promise<Record<string, number>> {
    const series = await this.now(query);
    return Object.fromEntries(series.map(({ metric, value }) => [labels.map((l) => metric[l]).join(' '), +value[1]]));
  }

  private async ask(route: string, parameters) {
    const response = await fetch(`http://${this.address}/api/v1/${route}?${new URLSearchParams(parameters)}`);
    const { status, error, data } = await response.json();
    if (status !== 'success') throw new Error(`${parameters.query}: ${error}`);
    return data.result;
  }
}
