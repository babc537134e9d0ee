import { Dice } from './dice';
import { type Kind, SERVICE_FAULTS, SYSTEM_FAULTS } from './faults';
import type { Trial } from './trial';

const VICTIMS_AT_ONCE = 7;

export interface Plan {
  kinds: readonly Kind[];
  /** How many faults there are at least. It goes on until every kind has struck. */
  faults: number;
  /** How often each kind strikes that takes a server or the disk. */
  systemRounds?: number;
  seed: number;
  /** Hears of each round. */
  report?(line: string): void;
}

/** Strikes services in rounds, with the other faults spread evenly between. Returns how often each kind struck. */
export async function runCampaign(trial: Trial, { kinds, faults, systemRounds = 1, seed, report }: Plan) {
  const dice = new Dice(`faults ${seed}`);
  const struck = Object.fromEntries(kinds.map((kind) => [kind, 0]));
  const total = () => Object.values(struck).reduce((sum, count) => sum + count, 0);
  const ofServices = kinds.filter((kind) => kind in SERVICE_FAULTS);
  const ofSystem = Array.from({ length: systemRounds }, () => kinds.filter((kind) => kind in SYSTEM_FAULTS)).flat();
  const deck: Kind[] = [];

  async function round(name: string, strike: () => Promise<unknown>): Promise<void> {
    const start = Date.now();
    await trial.inject(strike);
    report?.(`${total()} of ${faults}: ${name}, ${((Date.now() - start) / 1000).toFixed(1)} s`);
  }

  /** Kinds are dealt like cards, so that none is left to chance. */
  function strikeServices(): Promise<void> {
    const victims = dice.shuffled(trial.deployment.services).slice(0, VICTIMS_AT_ONCE);
    while (deck.length < victims.length) deck.push(...dice.shuffled(ofServices));
    const hand = deck.splice(0, victims.length);
    const strike = async (kind: Kind, at: number) => {
      const count = await SERVICE_FAULTS[kind](victims[at], dice, trial);
      struck[kind] += count ?? 1;
    };
    return round(hand.join(' '), () => Promise.all(hand.map(strike)));
  }

  for (const [at, kind] of ofSystem.entries()) {
    while (ofServices.length > 0 && total() < (faults * at) / ofSystem.length) await strikeServices();
    await trial.recovery();
    await round(kind, async () => {
      await SYSTEM_FAULTS[kind](trial, dice);
      struck[kind]++;
    });
  }
  while (ofServices.length > 0 && (total() < faults || ofServices.some((kind) => struck[kind] === 0))) {
    if (total() > faults + 100) throw new Error(`A kind of fault never takes effect: ${JSON.stringify(struck)}`);
    await strikeServices();
  }
  return struck;
}
