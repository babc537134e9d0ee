import { openBucket } from '@vitalstream/bucket';
import { Invalid, NotFound } from '@vitalstream/errors';
import { type FileVersion, isPublished, Ledger, OPTIONS_SUFFIX } from '@vitalstream/ledger';
import { requestPublication } from '@vitalstream/messages';
import { isCluster, type Settings } from '@vitalstream/settings';
import { readStore } from '../local';
import { printable } from '../print';
import type { Place } from '../program';
import { Remote } from '../remote';
import { startThreads } from '../threads';

const sayDeleted = (name: string) => console.log(`${printable(name)}: deleted`);

/** A server would load a file again that stays in its bucket. What `ingest` read in place is the user's own, and stays. */
async function removeFromBucket(name: string, { path, stamp }: FileVersion, settings: Settings): Promise<void> {
  if (path !== undefined) return;
  const bucket = await openBucket(settings);
  if ((await bucket.stat(name))?.stamp === stamp) {
    await bucket.remove(name);
    await bucket.remove(name + OPTIONS_SUFFIX).catch(() => {});
  } else {
    console.error(
      `Caution: ${settings.bucket} does not hold the ${printable(name)} that was loaded. A server that finds it in its bucket will load it again.`,
    );
  }
  await bucket.close();
}

async function deleteFromFolder(names: readonly string[], settings: Settings): Promise<void> {
  if (isCluster(settings))
    throw new Invalid('A cluster deletes files through its API. Give --url, or --data for a data folder.');
  // Before anything is changed, so that a mistyped name deletes none of the others.
  await readStore(settings, async (store) => {
    for (const name of names) {
      const entry = await new Ledger(store).get(name);
      if (!entry || (!entry.latest && isPublished(entry)))
        throw new NotFound(`There is no file "${name}". \`vitalstream files\` lists them.`);
    }
  });
  const { Host } = await import('../host');
  const host = await Host.open(
    { ...settings, logLevel: 'error' },
    ['aggregator'],
    startThreads(settings, { lazy: true }),
  );
  await host.start();
  const ledger = new Ledger(host.resources.store);
  for (const name of names) {
    const version = (await ledger.get(name))?.latest;
    if (version) await removeFromBucket(name, version, settings);
    const withdrawn = await ledger.withdraw(name);
    await requestPublication(host.resources.bus, Object.keys(withdrawn?.unpublished ?? {}));
    await Promise.race([ledger.waitFor(name, (entry) => !entry || isPublished(entry)), host.storeFailure]);
    sayDeleted(name);
  }
  await host.stop();
}

export async function deleteFiles(names: string[], settings: Settings, { url }: Place): Promise<void> {
  if (!url) return deleteFromFolder([...new Set(names)], settings);
  for (const name of new Set(names)) {
    await new Remote(url, settings.token).call(['files', name], { method: 'DELETE', query: [['wait', 'true']] });
    sayDeleted(name);
  }
}
