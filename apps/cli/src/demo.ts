import type { Resources } from '@vitalstream/service';
import { writeSamples } from './commands/sample';
import { findFiles } from './find-files';
import { InPlaceLoader } from './in-place';

const DEMO_ROWS = 100_000;

/** Writes and loads the samples, unless an earlier start did. */
export async function loadDemo(resources: Resources, folder: string): Promise<void> {
  const { registers } = resources.store;
  if (await registers.get('folder', 'demo-loaded')) return;
  console.log('Making the demo data…');
  await writeSamples(folder, { rows: DEMO_ROWS, seed: 1 });
  await new InPlaceLoader(resources).load(await findFiles([folder]));
  await registers.swap('folder', 'demo-loaded', undefined, 'true');
}
