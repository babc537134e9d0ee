// npm run faults -- [--mode embedded|cluster] [--seed 1] [--faults 200] [--only KIND,KIND] [--without KIND,KIND]
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { installServers } from '../../tools/servers';
import { cleanUp } from '../support/product';
import { type Plan, runCampaign } from './campaign';
import { deployCluster, deployEmbedded, type Deployment } from './deployment';
import { EMBEDDED_KINDS, type Kind, KINDS, PARTITIONS } from './faults';
import { canPartition, Network, PARTITIONS_NEED, rerunInNamespace } from './network';
import { Trial } from './trial';

const SIGNALS: NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP'];
/** Each fault of a server or of the disk strikes once among this many. */
const MODES = {
  embedded: { deploy: deployEmbedded, kinds: EMBEDDED_KINDS, faultsPerSystemRound: 40 },
  cluster: { deploy: deployCluster, kinds: KINDS, faultsPerSystemRound: 250 },
};

function readPlan(): Plan & { mode: string } {
  const option = (value: string) => ({ type: 'string', default: value }) as const;
  const { mode, seed, faults, only, without } = parseArgs({
    options: {
      mode: option('embedded'),
      seed: option('1'),
      faults: option('200'),
      only: option(''),
      without: option(''),
    },
  }).values;
  if (!Object.hasOwn(MODES, mode) || !/^\d+$/.test(seed) || !/^[1-9]\d*$/.test(faults))
    throw new Error('--mode is embedded or cluster; --seed and --faults are whole numbers.');
  const { kinds, faultsPerSystemRound } = MODES[mode];
  const [wanted, unwanted] = [only, without].map((list) => list.split(',').filter(Boolean));
  const unknown = [...wanted, ...unwanted].find((kind) => !kinds.includes(kind));
  if (unknown) throw new Error(`The ${mode} mode has no fault "${unknown}". It has ${kinds.join(', ')}.`);
  return {
    mode,
    seed: Number(seed),
    faults: Number(faults),
    kinds: kinds.filter((kind: Kind) => (!only || wanted.includes(kind)) && !unwanted.includes(kind)),
    systemRounds: Math.ceil(Number(faults) / faultsPerSystemRound),
    report: console.error,
  };
}

async function run(deployment: Deployment, plan: Plan) {
  try {
    const trial = await Trial.begin(deployment, plan.seed);
    const faults = await runCampaign(trial, plan);
    console.error('Holding the answers against a clean server.');
    return { faults, ...(await trial.finish()) };
  } catch (error) {
    for (const [at, { log, options }] of deployment.services.entries())
      writeFileSync(path.join(__dirname, `${options.env?.VITALSTREAM_ONLY ?? 'embedded'}-${at}.log`), log);
    console.error(`The services' logs are in ${__dirname}.`);
    throw error;
  }
}

async function main(): Promise<number> {
  const plan = readPlan();
  const partitions = plan.kinds.filter((kind) => kind in PARTITIONS);
  if (partitions.length > 0 && !Network.current()) {
    if (!canPartition()) throw new Error(`${PARTITIONS_NEED} To do without, add --without ${partitions}.`);
    // Nothing can be downloaded from inside.
    await installServers();
    return rerunInNamespace(SIGNALS);
  }
  const start = Date.now();
  // A signal during the start takes effect after it, so that no server is left behind.
  const interrupted = new Promise((resolve) => SIGNALS.forEach((signal) => process.on(signal, resolve)));
  const deployment = await MODES[plan.mode].deploy();
  try {
    const figures = await Promise.race([run(deployment, plan), interrupted]);
    if (typeof figures !== 'object') return 1;
    const seconds = Math.round((Date.now() - start) / 1000);
    console.log(JSON.stringify({ mode: plan.mode, seed: plan.seed, seconds, ...figures }, null, 2));
    console.error("Every response was of one whole state, and every result equals a clean run's.");
    return 0;
  } finally {
    await deployment.stop();
  }
}

main()
  .catch((error) => {
    console.error(error);
    return 1;
  })
  .then((code) => cleanUp().finally(() => process.exit(code)));
