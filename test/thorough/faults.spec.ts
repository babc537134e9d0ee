import { runCampaign } from '../faults/campaign';
import { deployEmbedded } from '../faults/deployment';
import { EMBEDDED_KINDS } from '../faults/faults';
import { Trial } from '../faults/trial';
import { cleanUp } from '../support/product';

const TRIAL_MS = 600_000;
// Only Linux can cap the files of a process that is running.
const onLinux = process.platform === 'linux';

afterAll(cleanUp);

test(
  'kills, freezes and a full disk change no result, and no response mixes two publications',
  async () => {
    const deployment = await deployEmbedded();
    try {
      const trial = await Trial.begin(deployment, 1);
      const kinds = EMBEDDED_KINDS.filter((kind) => onLinux || kind !== 'full-disk');
      await runCampaign(trial, { kinds, faults: 8, seed: 1 });
      const { changes, responses } = await trial.finish();
      expect(Math.min(...Object.values(changes), responses.checked)).toBeGreaterThan(0);
    } finally {
      await deployment.stop();
    }
  },
  TRIAL_MS,
);
