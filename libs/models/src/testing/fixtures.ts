import { EMPTY_FRAME, fromRows } from '@vitalstream/columns';
import { DATASETS } from '@vitalstream/datasets';
import { Catalogue } from '@vitalstream/declarations';
import { batchOf, columnsOf, examplesFrom } from '../encoding/batches';
import { seededRandom } from '../split';
import { train } from '../train';

const catalogue = new Catalogue(DATASETS);
export const [disposition, race] = ['disposition', 'race'].map((name) => catalogue.model(name));

/** Reference tables that hold these rows. */
function tablesOf(rows = {}) {
  const memo = new Map();
  const tables = {
    has: (name) => name in rows,
    rows: (name) => rows[name] ?? [],
    frame: (name) => (rows[name] ? fromRows(rows[name], Object.keys(rows[name][0])) : EMPTY_FRAME),
    once: (compute) => (memo.has(compute) ? memo : memo.set(compute, compute(tables))).get(compute),
  };
  return tables;
}

export const NO_TABLES = tablesOf();

export function examplesOf(model, rows, { tables = NO_TABLES, chunkRows = Infinity } = {}) {
  const batches = [];
  for (let from = 0; from < rows.length; from += chunkRows) {
    batches.push(batchOf(model, [fromRows(rows.slice(from, from + chunkRows), columnsOf(model))]));
  }
  return examplesFrom(model, batches, tables);
}

export function trainOn(model, rows, { tables = NO_TABLES, chunkRows = Infinity, seed = 1 } = {}) {
  return train(model, examplesOf(model, rows, { tables, chunkRows }), { tables, seed });
}

export function shuffled(items, seed) {
  const random = seededRandom(seed);
  const keyed = items.map((item) => ({ item, key: random() }));
  return keyed.sort((a, b) => a.key - b.key).map(({ item }) => item);
}

/** The true chance of cremation in `madeUpDeaths`. */
export function chanceOfCremation({ sex, marital_status, education_level }) {
  const logOdds = (sex === 'M' ? 0.8 : -0.8) + (marital_status === 'D' ? 1 : 0) + (education_level === '4' ? 1 : -0.5);
  return 1 / (1 + Math.exp(-logOdds));
}

/** With `varied`, enough columns vary to fill several joint codes. Otherwise most rows repeat. */
export function madeUpDeaths(count, { seed = 5, varied = false } = {}) {
  const random = seededRandom(seed);
  const pick = (values) => values[Math.floor(random() * values.length)];
  const codes = (last, width) => Array.from({ length: last }, (_, at) => String(at + 1).padStart(width, '0'));
  return Array.from({ length: count }, () => {
    const row = {
      year: pick([2014, 2015]),
      sex: pick(['F', 'M']),
      marital_status: pick(['M', 'M', 'W', 'D', null]),
      education_level: pick(['2', '4']),
      ...(varied && {
        month: pick(codes(12, 1).map(Number)),
        age_recode_52: pick(codes(52, 2)),
        place_of_death: pick(codes(7, 1)),
        manner: pick([...codes(7, 1), null]),
        race_detail: pick(codes(8, 2)),
        hispanic: pick(codes(9, 1)),
      }),
    };
    return { ...row, disposition: random() < 0.1 ? 'U' : random() < chanceOfCremation(row) ? 'C' : 'B' };
  });
}

const ENDINGS = { W: 'son', B: 'ell', H: 'ez' };
const TOWNS = { W: 'Westby', B: 'Bayside', H: 'Hilltop' };

export const PLACES = tablesOf({
  place_race: Object.entries({
    Westby: [90, 5, 5],
    Bayside: [20, 70, 10],
    Hilltop: [20, 10, 70],
    Newtown: [5, 90, 5],
  }).map(([town, [white, black, hispanic]]) => ({ state: 'TX', place: `${town} city`, white, black, hispanic })),
});

/** Most surnames end as their race's do, and most victims live in its town. Nobody lives in Newtown. */
export function madeUpVictims(count, seed = 5) {
  const random = seededRandom(seed);
  const pick = (values) => values[Math.floor(random() * values.length)];
  const mostly = (byRace, race) => byRace[random() < 0.75 ? race : pick(Object.keys(byRace))];
  return Array.from({ length: count }, () => {
    const race = pick(['W', 'W', 'B', 'H']);
    return {
      name: `${pick(['Al', 'Bo', 'Cy'])} ${pick([...'BDFGKLMNPRST'])}${pick([...'aiou'])}${mostly(ENDINGS, race)}`,
      age: pick([null, 20, 30, 40, 50]),
      weapon: pick(['gun', 'knife', null]),
      city: mostly(TOWNS, race),
      state: 'TX',
      race: random() < 0.1 ? pick([null, 'O']) : race,
    };
  });
}
