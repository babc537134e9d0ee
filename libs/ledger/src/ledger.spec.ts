import { Inventory } from '@vitalstream/loads';
import { SqliteStore } from '@vitalstream/store';
import fc from 'fast-check';
import { sourcesOf } from './counting';
import { isSettled, loadsOf } from './file-entry';
import { Ledger } from './ledger';
import { dyingAfter, loadOf } from './testing/stores';
import { admitted } from './versions';

const NAMES = ['a', 'b', 'c', '__proto__'];
const namesOf = (entries) => entries.map(({ name }) => name).sort();
const drop = (ledger, name) => ledger.receive(name, async () => ({ stamp: name, size: 1, options: '' }));

async function load(ledger, name, contents) {
  const { latest } = await drop(ledger, name);
  const loads = contents.map((content, at) => loadOf(`${latest.id}-${at}`, content));
  const sealed = await ledger.advance(name, latest, (version, entry) => ({
    ...entry,
    latest: { ...version, phase: 'sealed', loads },
  }));
  await ledger.advance(name, sealed.latest, (version, entry) => admitted(entry, version, loads));
}

const markPublished = (ledger, name) => ledger.update(name, (entry) => ({ ...entry, unpublished: {} }));

afterEach(() => jest.restoreAllMocks());

test('wherever a crash strikes, each question is answered as a reading of every entry would answer it', async () => {
  const step = fc.record({
    name: fc.constantFrom(...NAMES),
    contents: fc.array(fc.constantFrom('x', 'y', 'z'), { maxLength: 2 }),
    writes: fc.option(fc.nat(14), { nil: Infinity, freq: 2 }),
    publishes: fc.boolean(),
  });
  const holds = async (steps) => {
    const store = new SqliteStore(':memory:');
    const ledger = new Ledger(store);
    const everLoaded = new Set();
    let published = [];
    for (const { name, contents, writes, publishes } of steps) {
      const dying = new Ledger(dyingAfter(store, writes));
      const change = contents.length > 0 ? load(dying, name, contents) : dying.withdraw(name);
      await change.catch((error) => expect(error.message).toBe('killed'));

      const entries = (await Promise.all(NAMES.map((each) => ledger.get(each)))).filter(Boolean);
      expect(new Set(await ledger.all())).toEqual(new Set(entries));
      expect(namesOf(await ledger.pending())).toEqual(namesOf(entries.filter((entry) => !isSettled(entry))));
      expect(await ledger.unread()).toEqual(
        expect.arrayContaining(namesOf(entries.filter(({ latest }) => latest?.phase === 'waiting'))),
      );
      const inLedger = entries.flatMap(loadsOf).map(({ id }) => id);
      const forSweeper = (await new Inventory(store).list()).filter(({ kind }) => kind === 'load').map(({ id }) => id);
      inLedger.forEach((id) => everLoaded.add(id));
      expect([...inLedger, ...forSweeper]).toEqual(expect.arrayContaining([...everLoaded]));
      if (!publishes) continue;
      const waiting = await ledger.unpublished('registry');
      published = await ledger.sourcesAfter('registry', published, waiting);
      expect(published).toEqual(sourcesOf(entries, 'registry'));
      for (const entry of waiting) await markPublished(ledger, entry.name);
    }
    await store.close();
  };
  await fc.assert(fc.asyncProperty(fc.array(step, { minLength: 5, maxLength: 12 }), holds), { seed: 1, numRuns: 40 });
});

test('one more file reads no other entry, and an unchanged ledger is not read again', async () => {
  const store = new SqliteStore(':memory:');
  const ledger = new Ledger(store);
  for (const name of NAMES) await load(ledger, name, [name]).then(() => markPublished(ledger, name));
  const [all, [get, list]] = [
    await ledger.all(),
    [jest.spyOn(store.registers, 'get'), jest.spyOn(store.registers, 'list')],
  ];
  expect(await ledger.all()).toBe(all);
  await load(ledger, 'new', ['new']);
  await ledger.sourcesAfter('registry', sourcesOf(all, 'registry'), await ledger.unpublished('registry'));
  expect(new Set(get.mock.calls.map(([, key]) => key))).toEqual(new Set(['new', 'drops']));
  expect(list).not.toHaveBeenCalled();
});

test('an index row that a crash left is removed, once its writer can no longer be on its way', async () => {
  const store = new SqliteStore(':memory:');
  const ledger = new Ledger(store);
  await drop(ledger, 'kept');
  await expect(drop(new Ledger(dyingAfter(store, 2)), 'lost')).rejects.toThrow('killed');
  await ledger.removeOrphanedRows();
  expect(await ledger.unread()).toEqual(['kept', 'lost']);
  jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 3_600_000);
  await ledger.removeOrphanedRows();
  expect(await ledger.unread()).toEqual(['kept']);
});

test('abandoning a replacement brings the earlier version back, and takes nothing that counts', async () => {
  const ledger = new Ledger(new SqliteStore(':memory:'));
  await load(ledger, 'a', ['x']);
  const before = await ledger.get('a');
  await drop(ledger, 'a');
  await ledger.abandon('a', 'a');
  await ledger.abandon('a', 'a');
  expect(await ledger.get('a')).toEqual(before);
});
