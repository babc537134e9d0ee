import { setTimeout as sleep } from 'node:timers/promises';
import type { Deployment } from './deployment';
import type { Dice } from './dice';
import type { Floor, History } from './history';
import { PROBES } from './stock';

const PAUSE_MS = { embedded: 25, cluster: 150 };

export interface Sighting {
  dataset: string;
  route: string;
  answer: string;
  /** The history when the request began, and its length when the answer came. */
  floor: Floor;
  end: number;
}

/** All of an answer but the number and the time of its publication. */
export const essenceOf = (body) => JSON.stringify({ ...body, version: undefined, updatedAt: undefined });

/** Asks for results and puts queries all along, and keeps what it saw for the oracle. */
export class Reader {
  readonly counts = { checked: 0, partial: 0, unavailable: 0, unanswered: 0 };
  steps = 0;
  private readonly seen = new Map<string, Sighting>();
  private readonly versions = new Map<string, number>();

  constructor(
    private readonly deployment: Deployment,
    private readonly history: History,
    private readonly dice: Dice,
  ) {}

  get sightings(): Sighting[] {
    return [...this.seen.values()];
  }

  async step(): Promise<void> {
    const { dice, history } = this;
    await sleep(PAUSE_MS[this.deployment.servers ? 'cluster' : 'embedded']);
    this.steps++;
    const dataset = dice.pick(Object.keys(PROBES));
    const route = dice.pick(PROBES[dataset]);
    const isLive = route.startsWith('/v1/results') && dice.oneIn(4);
    const { floor } = history;
    const response = await dice
      .pick(this.deployment.apis)
      .get(isLive ? `${route}?live=true` : route)
      .catch(() => {});
    if (!response || response.status === 503)
      this.deployment.failures.push(`GET ${route}: ${response ? response.body.detail : 'no answer'}`);
    if (!response) return void this.counts.unanswered++;
    if (response.status === 503) return void this.counts.unavailable++;
    const { status, body } = response;
    if (status !== 200) throw new Error(`GET ${route}: HTTP ${status}: ${JSON.stringify(body)}`);
    if (body.version < (this.versions.get(dataset) ?? 0))
      throw new Error(`${dataset} went back to version ${body.version}.`);
    this.versions.set(dataset, body.version);
    if (isLive && body.notes.some((note) => note.startsWith('Live'))) return void this.counts.partial++;
    this.counts.checked++;
    const sighting = { dataset, route, answer: essenceOf(body), floor, end: history.changes.length };
    this.seen.set([route, ...floor.values(), sighting.end, sighting.answer].join(' '), sighting);
  }
}
