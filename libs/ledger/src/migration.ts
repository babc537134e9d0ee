// Format 1 kept every entry in the one partition `files`. Its services check the format only at their start, so some
// may still be running. They parse that whole partition before they publish or remove anything, and an entry before
// they change it. So the migration first puts a value there that is no JSON, and then makes each entry one too, before
// it copies it. Every step can be repeated, also by several services at once, so a crash midway loses nothing.
import { Inventory, type InventoryItem } from '@vitalstream/loads';
import { lostIfInDoubt, type Store } from '@vitalstream/store';
import { mapLimited } from '@vitalstream/workers';
import { type FileEntry, type FileVersion, loadsOf } from './file-entry';
import { newId } from './ids';
import { Ledger } from './ledger';

const OLD_ENTRIES = 'files';
const OLD_INVENTORY = 'holdings';
/** No file can have this name. */
const GUARD = '/format';
// An older service's log quotes these.
const BEGUN = 'Upgrading to store format 2';
const DONE = 'This store is of format 2 now';
const MOVING = 'Moving: ';
const ENTRIES_AT_ONCE = 8;

type OldItem = { id: string; dataset: string } & (
  { kind: 'load'; table: string; fingerprint: string } | { kind: 'snapshot' }
);

const isUnmoved = (value = DONE) => value.startsWith('{') || value.startsWith(MOVING);
const parseOld = (value: string) => JSON.parse(value.slice(value.indexOf('{'))) as FileEntry;

/** Sets a register to what `change` makes of it, whoever else is changing it, and returns that. */
async function settle(
  { registers }: Store,
  partition: string,
  key: string,
  change: (value?: string) => string | undefined,
) {
  for (;;) {
    const value = await registers.get(partition, key);
    const next = change(value);
    if (next === value || (await lostIfInDoubt(registers.swap(partition, key, value, next)))) return next;
  }
}

async function moveEntry(store: Store, name: string, items: Map<string, OldItem>): Promise<void> {
  const frozen = await settle(store, OLD_ENTRIES, name, (value) => (value?.startsWith('{') ? MOVING + value : value));
  if (!frozen?.startsWith(MOVING)) return;
  const { bucketStamp, latest, earlier, unpublished } = parseOld(frozen);
  const upgraded = (version?: FileVersion) =>
    version && {
      ...version,
      loads: version.loads.map((load) => {
        const item = items.get(load.id);
        return { ...load, fingerprint: item?.kind === 'load' ? item.fingerprint : undefined };
      }),
    };
  const entry = {
    name,
    bucketStamp,
    latest: upgraded(latest),
    earlier: upgraded(earlier),
    unpublished,
    migrated: true,
  };
  await new Ledger(store).update(name, ({ migrated }) => (migrated ? undefined : entry));
  await settle(store, OLD_ENTRIES, name, () => DONE);
}

/** Brings the ledger to format 2. Every service that may write calls it first. */
export async function migrateLedger(store: Store): Promise<void> {
  if ((await settle(store, OLD_ENTRIES, GUARD, (value) => value ?? BEGUN)) === DONE) return;
  const stored = await store.documents.list(OLD_INVENTORY);
  const items = new Map(stored.map(({ key, value }) => [key, JSON.parse(value) as OldItem]));
  const names = (await store.registers.list(OLD_ENTRIES)).filter(({ value }) => isUnmoved(value)).map(({ key }) => key);
  await mapLimited(names, ENTRIES_AT_ONCE, (name) => moveEntry(store, name, items));
  // A new fence stops an older publisher that read the ledger before the guard was there.
  for (const { key } of await store.registers.list('publications'))
    await settle(store, 'publications', key, (value = '') => JSON.stringify({ ...JSON.parse(value), fence: newId() }));
  if (items.size > 0) {
    for (const { id } of (await new Ledger(store).all()).flatMap(loadsOf)) items.delete(id);
    const unused = [...items.values()].map((item): InventoryItem =>
      item.kind === 'load' ? { ...item, chunks: 0, columns: [] } : item,
    );
    await new Inventory(store).note(...unused);
    await store.documents.remove(OLD_INVENTORY);
  }
  await settle(store, OLD_ENTRIES, GUARD, () => DONE);
}

/** Every entry of a store that is only read, and so may be of format 1, or halfway from it. */
export async function entriesOfAnyFormat(store: Store): Promise<FileEntry[]> {
  const isMigrated = (await store.registers.get(OLD_ENTRIES, GUARD)) === DONE;
  const unmoved = isMigrated ? [] : (await store.registers.list(OLD_ENTRIES)).filter(({ value }) => isUnmoved(value));
  const entries = [...unmoved.map(({ value }) => parseOld(value)), ...(await new Ledger(store).all())];
  return [...new Map(entries.map((entry) => [entry.name, entry])).values()];
}
