import { deepStrictEqual } from 'node:assert';
import { Server } from '../support/product';
import type { History } from './history';
import { essenceOf, type Sighting } from './reader';
import { PROBES, type Version } from './stock';

const labelsOf = (state: readonly Version[]) => state.map(({ label }) => label).join(', ');
const keyOf = (dataset: string, state: readonly Version[]) => `${dataset}: ${labelsOf(state)}`;

export async function load(server: Server, versions: readonly Version[]): Promise<void> {
  for (const { file, label, content, isSchema } of versions) {
    const route = `/v1/${isSchema ? 'schemas' : 'files'}/${file}?wait=true`;
    const { status, body } = await server.call('PUT', route, { body: content });
    if (status >= 300) throw new Error(`${label}: HTTP ${status}: ${JSON.stringify(body)}`);
  }
}

/** The records, rejected rows and results of the loaded files, once training has caught up, apart from times. */
async function outcomeOf(server: Server) {
  const files = [];
  for (const { name, status, rows, checksum, duplicateOf } of (await server.get('/v1/files')).body.files) {
    // How far a refused file was read depends on the size of chunks.
    if (status === 'refused') files.push({ name, status });
    else
      files.push({
        name,
        status,
        rows,
        checksum,
        duplicateOf,
        rejects: (await server.get(`/v1/files/${name}/rejects`)).body,
      });
  }
  const tables = {};
  for (const route of Object.values(PROBES).flat()) tables[route] = essenceOf((await server.get(route)).body);
  const { status } = await server.call('POST', '/v1/models/race/train?wait=true');
  const estimated = status === 200 && (await server.result('police-shootings/estimated-race')).rows;
  return { files, tables, estimated, results: await server.allResults() };
}

/**
 * Says what is right, by loading the same files into an embedded server that has no faults and the usual chunks.
 * It states a schema only while its table is empty, so it never reads a file again.
 */
export class Oracle {
  private readonly answers = new Map<string, Record<string, string>>();
  private loaded: readonly Version[] = [];

  private constructor(private readonly server: Server) {}

  static async start(fixed: readonly Version[]): Promise<Oracle> {
    const server = await Server.start({ args: ['--train-seconds', '0'] });
    await load(server, fixed);
    return new Oracle(server);
  }

  /** Call it first, while the oracle has never replaced or deleted a file. `spoiled` is sent last, and refused. */
  async checkOutcome(
    apis: readonly Server[],
    state: readonly Version[],
    spoiled: ReadonlyMap<string, Buffer>,
  ): Promise<void> {
    await this.enter(state);
    for (const [file, content] of spoiled) await this.server.put(file, content);
    const clean = await outcomeOf(this.server);
    for (const api of apis) deepStrictEqual(await outcomeOf(api), clean);
  }

  /** Each answer must be the clean one for a state that the files may have been in during its request. */
  async checkSightings(sightings: readonly Sighting[], history: History): Promise<void> {
    const byDataset = [...sightings].sort((a, b) => a.dataset.localeCompare(b.dataset));
    for (const { dataset, route, answer, floor, end } of byDataset) {
      const states = history.statesOf(dataset, floor, end);
      if (await this.isAnswerOfAny(dataset, route, answer, states)) continue;
      const right = states.map((state) => `${labelsOf(state)}\n${this.answers.get(keyOf(dataset, state))[route]}`);
      throw new Error(`${route} gave\n${answer}\nwhich is the answer of none of these states:\n${right.join('\n')}`);
    }
  }

  stop() {
    return this.server.stop();
  }

  private async isAnswerOfAny(dataset: string, route: string, answer: string, states: Version[][]): Promise<boolean> {
    const isAnswerOf = (state: Version[]) => this.answers.get(keyOf(dataset, state))?.[route] === answer;
    if (states.some(isAnswerOf)) return true;
    // Loading a state takes time, so those nearest to the files that the answer names come first.
    const { sources } = JSON.parse(answer);
    const distance = (state: Version[]) => state.length - 2 * state.filter(({ file }) => sources.includes(file)).length;
    for (const state of [...states].sort((a, b) => distance(a) - distance(b))) {
      if (this.answers.has(keyOf(dataset, state))) continue;
      await this.enter(state);
      const answers = {};
      for (const probe of PROBES[dataset]) answers[probe] = essenceOf((await this.server.get(probe)).body);
      this.answers.set(keyOf(dataset, state), answers);
      if (isAnswerOf(state)) return true;
    }
    return false;
  }

  private async enter(state: readonly Version[]): Promise<void> {
    let shared = 0;
    while (shared < state.length && state[shared] === this.loaded[shared]) shared++;
    for (const { file, isSchema } of this.loaded.slice(shared)) if (!isSchema) await this.server.delete(file);
    await load(this.server, state.slice(shared));
    this.loaded = state;
  }
}
