import { setTimeout as sleep } from 'node:timers/promises';
import { until } from '../support/product';
import { type Deployment, PATIENCE_MS } from './deployment';
import { Dice } from './dice';
import { History } from './history';
import { load, Oracle } from './oracle';
import { Reader } from './reader';
import { makeStock, type Stock } from './stock';
import { Writer } from './writer';

const MAX_DELAY_MS = 150;

/** A writer and a reader at work on a deployment, for faults to be injected into. */
export class Trial {
  private readonly history: History;
  private readonly writer: Writer;
  private readonly reader: Reader;
  private readonly dice: Dice;
  private readonly working: Promise<unknown>;
  private isEnding = false;
  private isDrained = false;
  private failure?: unknown;

  private constructor(
    readonly deployment: Deployment,
    private readonly stock: Stock,
    seed: number,
  ) {
    this.history = new History(stock);
    this.writer = new Writer(deployment, stock, this.history, new Dice(`writer ${seed}`));
    this.reader = new Reader(deployment, this.history, new Dice(`reader ${seed}`));
    this.dice = new Dice(`delays ${seed}`);
    this.working = Promise.all([this.write(), this.read()]).catch((error) => (this.failure = error));
  }

  static async begin(deployment: Deployment, seed: number): Promise<Trial> {
    const stock = await makeStock();
    await load(deployment.apis[0], [...stock.fixed, ...stock.initial]);
    return new Trial(deployment, stock, seed);
  }

  /** The fault strikes soon after the writer has begun a step, and the writer must move on after it. */
  async inject(fault: () => Promise<unknown>): Promise<void> {
    await sleep(this.dice.below(MAX_DELAY_MS));
    await fault();
    await this.progress(1);
  }

  private progress(steps: number): Promise<void> {
    const goal = this.writer.steps + steps;
    return this.waitFor('the writer to move on', () => this.writer.steps >= goal);
  }

  /** Waits until this many more changes have gone all the way from the bucket to the results. */
  async published(changes: number): Promise<void> {
    const goal = this.writer.published + changes;
    while (this.writer.published < goal) await this.progress(1);
  }

  /** Waits until every service is ready, and no request from before is still under way. */
  async recovery(): Promise<void> {
    await this.readiness();
    const { steps } = this.reader;
    await this.waitFor('the reader to move on', () => this.reader.steps > steps);
  }

  /** Lets the work drain, and holds all that was seen against a clean run. Throws unless everything is right. */
  async finish() {
    const { deployment, history, reader, writer } = this;
    this.isEnding = true;
    while (!this.isDrained) {
      const { steps } = writer;
      await this.waitFor('the last files', () => this.isDrained || writer.steps > steps);
    }
    await this.working;
    await this.readiness();
    await this.waitFor('every replica to be in its consumer groups', async () => {
      await sleep(500);
      return ((await deployment.shortGroups?.()) ?? []).length === 0;
    });
    const complaints = deployment.services.flatMap(({ log }) => log.match(/^\{"level":"(error|fatal)".*/gm) ?? []);
    if (complaints.length > 0) throw new Error(`The services logged errors:\n${complaints.slice(0, 5).join('\n')}`);
    const oracle = await Oracle.start(this.stock.fixed);
    await oracle.checkOutcome(deployment.apis, history.finalState(), writer.spoiled);
    const relayed = deployment.relayed?.() ?? 0;
    await deployment.stop();
    await oracle.checkSightings(reader.sightings, history);
    await oracle.stop();
    return { changes: writer.counts, responses: reader.counts, relayed };
  }

  private async readiness(): Promise<void> {
    for (const service of this.deployment.services)
      await this.waitFor('readiness', async () => (await service.get('/readyz')).status === 200);
  }

  private async waitFor(what: string, isDone: () => boolean | Promise<boolean>): Promise<void> {
    const probe = () => {
      if (this.failure) throw this.failure;
      const crashed = this.deployment.services.find(
        ({ child }) => child.exitCode !== null || child.signalCode !== null,
      );
      if (crashed) {
        const { child, log } = crashed;
        throw new Error(`A service ended by itself (${child.signalCode ?? child.exitCode}):\n${log.slice(-3000)}`);
      }
      return isDone();
    };
    await until(what, probe, PATIENCE_MS);
  }

  private async write(): Promise<void> {
    // Even the shortest run has every kind of change.
    while (!this.isEnding || Object.values(this.writer.counts).includes(0)) await this.writer.step();
    await this.writer.drain();
    this.isDrained = true;
  }

  private async read(): Promise<void> {
    while (!this.isDrained && !this.deployment.signal.aborted) await this.reader.step();
  }
}
