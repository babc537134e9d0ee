import { setTimeout as sleep } from 'node:timers/promises';
import type { Bus } from '@vitalstream/bus';
import type { Model } from '@vitalstream/declarations';
import { Unavailable } from '@vitalstream/errors';
import { required } from '@vitalstream/loads';
import { send } from '@vitalstream/messages';
import type { Card, Fitted } from '@vitalstream/models';
import type { Manifest } from '@vitalstream/results';
import type { Publications } from '@vitalstream/snapshots';
import type { Store } from '@vitalstream/store';
import { type ModelState, UNTRAINED } from './model-state';

const STATES = 'models';
const POLL_MS = 100;

const partitionOf = (id: string) => `model-${id}`;
const stateOf = (stored?: string) => (stored === undefined ? UNTRAINED : (JSON.parse(stored) as ModelState));

/** What is published of a model's data set, without opening its snapshot. */
export async function manifestFor({ dataset }: Model, publications: Publications): Promise<Manifest> {
  return publications.manifest((await publications.pointer(dataset.id)).id);
}

/** Each model's state, and the immutable card and weights of each of its versions. */
export class ModelStore {
  constructor(private readonly store: Store) {}

  async state(model: string): Promise<ModelState> {
    return stateOf(await this.store.registers.get(STATES, model));
  }

  /** Applies `change` to the state as it is now, again if another service got in between. Undefined leaves it alone. */
  async update<Next extends ModelState | undefined>(
    model: string,
    change: (state: ModelState) => Next | Promise<Next>,
  ): Promise<Next> {
    for (;;) {
      const stored = await this.store.registers.get(STATES, model);
      const next = await change(stateOf(stored));
      if (!next || (await this.store.registers.swap(STATES, model, stored, JSON.stringify(next)))) return next;
    }
  }

  /** Asks for a training, and returns the request's number. The state holds it, so it outlasts a lost message. */
  async request(model: string, bus: Bus): Promise<number> {
    const { requested } = await this.update(model, (state) => ({ ...state, requested: state.requested + 1 }));
    await send(bus, 'train', model, { model }).catch((error: unknown) => {
      if (!(error instanceof Unavailable)) throw error;
    });
    return requested;
  }

  /** Polls until a training has answered the request, and returns the state as it is then. */
  async answer(model: string, request: number, signal?: AbortSignal): Promise<ModelState> {
    for (;;) {
      const state = await this.state(model);
      if (state.answered >= request) return state;
      await sleep(POLL_MS, undefined, { signal });
    }
  }

  async write(id: string, card: Card, fitted: Fitted): Promise<void> {
    const partition = partitionOf(id);
    await this.store.blobs.put([{ partition, key: 'weights', value: Buffer.from(JSON.stringify(fitted)) }]);
    await this.store.documents.put([{ partition, key: 'card', value: JSON.stringify(card) }]);
  }

  async card(id: string): Promise<Card> {
    return JSON.parse(required(await this.store.documents.get(partitionOf(id), 'card'))) as Card;
  }

  async fitted(id: string): Promise<Fitted> {
    const stored = required(await this.store.blobs.get(partitionOf(id), 'weights'));
    return JSON.parse(Buffer.from(stored).toString()) as Fitted;
  }

  async removeDiscarded(model: string, ids: readonly string[]): Promise<void> {
    if (ids.length === 0) return;
    for (const id of ids) {
      await Promise.all([this.store.blobs, this.store.documents].map((table) => table.remove(partitionOf(id))));
    }
    await this.update(model, (state) => ({ ...state, discarded: state.discarded.filter((id) => !ids.includes(id)) }));
  }
}
