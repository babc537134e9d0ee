import { once } from 'node:events';
import { rename, writeFile } from 'node:fs/promises';
import http from 'node:http';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Server } from '../support/product';
import type { Deployment } from './deployment';
import type { Dice } from './dice';
import type { Change, History } from './history';
import { OWN_TABLE } from './own-table';
import { spoil, type Stock, type Version } from './stock';

const RETRY_MS = 50;

type Step = 'change' | 'schema' | 'spoil' | 'hang up';
/** They are dealt like cards, so that even a short run has each. */
const STEPS: Step[] = ['schema', 'spoil', 'hang up', ...Array(7).fill('change')];

/** Sends half of a file, and hangs up. */
export async function hangUp({ url }: Server, file: string, content: Buffer): Promise<void> {
  const headers = { 'content-length': content.length };
  const request = http.request(`${url}/v1/files/${file}`, { method: 'PUT', headers, agent: false });
  const closed = once(request, 'close').catch(() => {});
  request.on('error', () => {}).write(content.subarray(0, content.length / 2));
  await sleep(100);
  request.destroy();
  await closed;
}

/** Three kills during one load have its file refused, with the advice to drop it again. */
const wasKilledOff = (record) => record.code === 'crashed';

/** Changes files and a schema, one after another, as a client that tries again until it gets an answer. */
export class Writer {
  readonly counts = { loads: 0, replacements: 0, deletions: 0, schemaChanges: 0, refusals: 0, hangUps: 0 };
  /** The files whose latest version was refused. */
  readonly spoiled = new Map<string, Buffer>();
  steps = 0;
  /** How many changes it has seen published. */
  published = 0;
  private turns: Step[] = [];

  constructor(
    private readonly deployment: Deployment,
    private readonly stock: Stock,
    private readonly history: History,
    private readonly dice: Dice,
  ) {}

  async step(): Promise<void> {
    const { dice, stock } = this;
    if (this.turns.length === 0) this.turns = dice.shuffled(STEPS);
    const step = this.turns.pop();
    const { file, content } = dice.pick(stock.changing);
    if (step === 'schema') await this.changeSchema();
    else if (step === 'spoil') await this.sendSpoiled();
    else if (step === 'change') await this.changeFile(file);
    else {
      this.counts.hangUps++;
      await hangUp(dice.pick(this.deployment.apis), file, content);
    }
    this.steps++;
  }

  /** Waits until the last change of each file is published, and no file is being read again. */
  async drain(): Promise<void> {
    for (const file of this.history.floor.keys()) {
      const places = this.history.openPlaces(file);
      if (places.length === 1) continue;
      const change = this.history.changes[places.at(-1)];
      // A deleted file has no record to watch, but deleting it again waits in the same way.
      if (change.version && (await this.isPublished(change.version))) this.history.confirm(places.at(-1));
      else await this.apply(change, 'wait');
    }
    while ((await this.insist('GET', 'files?status=loading', [200])).body.files.length > 0) await sleep(RETRY_MS);
  }

  /** The versions of a file that may be in force. */
  private openVersions(file: string): (Version | undefined)[] {
    return this.history.openPlaces(file).map((place) => this.history.changes[place].version);
  }

  private async changeFile(file: string): Promise<void> {
    const open = this.openVersions(file);
    // Content that may still be in force is not sent again: its place among the files would depend on timing.
    const choices = [...this.stock.changing.filter((version) => version.file === file), undefined];
    const version = this.dice.pick(choices.filter((choice) => !open.includes(choice)));
    this.counts[version ? (open.at(-1) ? 'replacements' : 'loads') : 'deletions']++;
    const manners = open.length === 1 ? ['hasty', 'hasty', 'wait', 'drop'] : ['wait', 'drop'];
    await this.apply({ file, version }, this.dice.pick(manners));
  }

  /** Every file of the user's table is read again, and the refused files are tried again. */
  private async changeSchema(): Promise<void> {
    const [current] = this.openVersions(OWN_TABLE);
    const version = this.dice.pick(this.stock.schemas.filter((schema) => schema !== current));
    this.counts.schemaChanges++;
    const place = this.history.begin({ file: OWN_TABLE, version });
    await this.insist('PUT', `schemas/${OWN_TABLE}?wait=true`, [200], version.content);
    this.history.confirm(place);
    this.published++;
  }

  /** The user's table is spared: a refused replacement takes the place of the original that a schema would read. */
  private async sendSpoiled(): Promise<void> {
    const choices = this.stock.changing.filter(
      ({ file, datasets }) => !datasets.includes(OWN_TABLE) && this.openVersions(file).length === 1,
    );
    if (choices.length === 0) return;
    const { file, content } = this.dice.pick(choices);
    this.counts.refusals++;
    this.spoiled.set(file, spoil(content));
    await this.insist('PUT', `files/${file}?wait=true`, [422], this.spoiled.get(file));
  }

  /** A hasty change is followed by the next while it is still on its way. */
  private async apply(change: Change, manner: string): Promise<void> {
    const { file, version } = change;
    const place = this.history.begin(change);
    this.spoiled.delete(file);
    if (manner === 'hasty')
      return void (await this.insist(version ? 'PUT' : 'DELETE', `files/${file}`, [202, 404], version?.content));
    if (!version) await this.insist('DELETE', `files/${file}?wait=true`, [204, 404]);
    else if (manner === 'wait' || !(await this.drop(version))) await this.upload(version);
    this.history.confirm(place);
    this.published++;
  }

  private async upload({ file, label, content }: Version): Promise<void> {
    for (;;) {
      const { status, body } = await this.insist('PUT', `files/${file}?wait=true`, [200, 422], content);
      if (status === 200) return;
      if (!wasKilledOff(body)) throw new Error(`${label} was refused: ${JSON.stringify(body)}`);
    }
  }

  private async drop(version: Version): Promise<boolean> {
    const target = path.join(this.deployment.bucket, version.file);
    await writeFile(`${target}.part`, version.content);
    await rename(`${target}.part`, target);
    return this.isPublished(version);
  }

  /** Waits for a version's outcome. False if it must be sent again. */
  private async isPublished({ file, label, content }: Version): Promise<boolean> {
    for (; ; await sleep(RETRY_MS)) {
      const { body } = await this.insist('GET', `files/${file}`, [200, 404]);
      if (body.size !== content.length || body.status === 'loading') continue;
      if (body.status === 'refused' && !wasKilledOff(body)) throw new Error(`${label} was refused: ${body.error}`);
      return body.status !== 'refused';
    }
  }

  /** It never gives up on a request that is under way, which a frozen service could carry out after a later one. */
  private async insist(method: string, route: string, expected: number[], body?: Buffer) {
    const { apis, signal } = this.deployment;
    for (let attempt = this.steps; ; attempt++, await sleep(RETRY_MS)) {
      signal.throwIfAborted();
      const response = await apis[attempt % apis.length].call(method, `/v1/${route}`, { body }).catch(() => {});
      if (response && expected.includes(response.status)) return response;
      if (response && response.status !== 503)
        throw new Error(`${method} ${route}: HTTP ${response.status}: ${JSON.stringify(response.body)}`);
      this.deployment.failures.push(`${method} ${route}: ${response ? response.body.detail : 'no answer'}`);
    }
  }
}
