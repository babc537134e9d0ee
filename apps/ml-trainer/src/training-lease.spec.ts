import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { DATASETS } from '@vitalstream/datasets';
import { Catalogue } from '@vitalstream/declarations';
import { ModelStore } from '@vitalstream/model-store';
import { readSettings } from '@vitalstream/settings';
import { openStore } from '@vitalstream/store';
import { TrainingLease } from './training-lease';

const model = new Catalogue(DATASETS).model('race');
const basis = { revision: 1, loads: ['a'] };

let data, store, models;
beforeEach(async () => {
  data = mkdtempSync(path.join(os.tmpdir(), 'vitalstream-'));
  store = await openStore(readSettings({ data }, {}));
  models = new ModelStore(store);
});
afterEach(async () => {
  jest.restoreAllMocks();
  await store.close();
  rmSync(data, { recursive: true });
});

const take = (owner) => TrainingLease.take(models, model, owner, async () => true);
const publish = (lease, candidate = 'first') =>
  lease.publish({ report: { seed: 1 }, fitted: { candidate } }, basis, [], 1);
const state = () => models.state(model.name);
const isStored = async (id) => {
  const entries = await Promise.all([store.blobs, store.documents].map((table) => table.list(`model-${id}`)));
  return entries.flat().length > 0;
};
const later = (seconds) => jest.spyOn(Date, 'now').mockReturnValue(Date.now() + seconds * 1000);

describe('TrainingLease', () => {
  it('goes to one of several replicas, and stays there while it is renewed', async () => {
    const leases = (await Promise.all(['a', 'b', 'c'].map(take))).filter(Boolean);
    expect(leases).toHaveLength(1);
    later(8);
    await leases[0].renew();
    later(8);
    expect(await take('d')).toBeUndefined();
  });

  it('passes on when it runs out, and the old owner can then change nothing and leaves nothing', async () => {
    const frozen = await take('a');
    const { id } = (await state()).lease;
    later(11);
    await publish(await take('b'), 'of b');
    expect(await frozen.renew()).toBeUndefined();
    await publish(frozen, 'of a');
    const { versions } = await state();
    expect(versions).toHaveLength(1);
    expect(await models.fitted(versions[0].id)).toEqual({ candidate: 'of b' });
    expect(await isStored(id)).toBe(false);
  });

  it('removes what an owner wrote before it died', async () => {
    await take('a');
    const { id } = (await state()).lease;
    await models.write(id, {}, {});
    expect(await isStored(id)).toBe(true);
    await publish(await take('a'));
    expect(await isStored(id)).toBe(false);
  });

  it('keeps five versions, and never uses a number twice', async () => {
    await publish(await take('a'));
    const [first] = (await state()).versions;
    for (let more = 0; more < 5; more++) await publish(await take('a'));
    const { versions, discarded } = await state();
    expect(versions.map(({ version }) => version)).toEqual([6, 5, 4, 3, 2]);
    expect([await isStored(first.id), discarded]).toEqual([false, []]);

    await (await take('a')).withdraw(basis, 'gone');
    expect(await isStored(versions[0].id)).toBe(false);
    await publish(await take('a'));
    expect((await state()).versions).toMatchObject([{ version: 7 }]);
  });

  it('answers only the requests that came before it was taken', async () => {
    const bus = { publish: async () => {} };
    await models.request(model.name, bus);
    const lease = await take('a');
    await models.request(model.name, bus);
    await publish(lease);
    expect(await state()).toMatchObject({ requested: 2, answered: 1 });
    await (await take('a')).release();
    expect(await state()).toMatchObject({ requested: 2, answered: 1 });
  });
});
