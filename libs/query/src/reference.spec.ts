import { filterFrame, parametersOf, readTableFilters } from '.';
import fc from 'fast-check';
import { ask, frameOf, TABLE, viewOf, WEIGHTED } from './testing/ask';

const RUNS = { seed: 16, numRuns: 100 };
const CODES = ['C34', 'C340', 'C349', 'C50', 'X42', 'Y87', 'Y870', 'Y871'];
const SPANS = { '0': [0, 0], '25-34': [25, 34], '35-44': [35, 44], '85+': [85, 99] };
const maybe = (...values) => fc.constantFrom(null, ...values);

const row = fc.record(
  {
    year: maybe(2014, 2015, 2016),
    sex: maybe('F', 'M'),
    age: maybe(null, 0, 17, 25, 30, 44, 90),
    span: maybe(...Object.keys(SPANS)),
    cause: maybe(...CODES),
    any_cause: fc.subarray(CODES),
    cost: maybe(-1, 0.5, 2, 7),
    deaths: maybe(0, 0.25, 1, 3),
  },
  { requiredKeys: [] },
);
const segments = fc.array(fc.array(row, { minLength: 1, maxLength: 12 }), { minLength: 1, maxLength: 4 });

// The reference spells every interval out, and judges a row by whether all, some or none of its members match.
const agesOf = ({ age = null, span = null }) => {
  const [first, last] = age === null ? (SPANS[span] ?? [0, -1]) : [age, age];
  return Array.from({ length: last - first + 1 }, (_, at) => first + at);
};
const codesOf = (code) => (!code ? [] : code.length === 4 ? [code] : [...'0123456789'].map((digit) => code + digit));
const judge = (members, test) =>
  members.length > 0 && members.every(test) ? 'yes' : members.length > 0 && !members.some(test) ? 'no' : 'unknown';
const plain = (name, test) => (row) => judge(row[name] == null ? [] : [row[name]], test);
const listed = (test) => (row) => {
  const verdicts = (row.any_cause?.length ? row.any_cause : [null]).map((code) => judge(codesOf(code), test));
  return ['yes', 'unknown', 'no'].find((verdict) => verdicts.includes(verdict));
};

const FILTERS = [
  ['year', '2015-2016', plain('year', (year) => year >= 2015)],
  ['sex', 'female', plain('sex', (sex) => sex === 'F')],
  ['sex', 'M,null', (row) => (row.sex === 'F' ? 'no' : 'yes')],
  ['cost', '..0.5,7', plain('cost', (cost) => cost <= 0.5 || cost === 7)],
  ['age', '30..44', (row) => judge(agesOf(row), (age) => age >= 30 && age <= 44)],
  ['age', '25..29,30-40,85..', (row) => judge(agesOf(row), (age) => (age >= 25 && age <= 40) || age >= 85)],
  ['cause', 'C34', (row) => judge(codesOf(row.cause), (code) => code.startsWith('C34'))],
  ['cause', 'suicide,C34.0-C34.8', (row) => judge(codesOf(row.cause), (code) => /^(Y870|C34[0-8])$/.test(code))],
  ['any_cause', 'Y87.1,C50', listed((code) => /^(Y871|C50.)$/.test(code))],
  ['also_cause', 'X40-X44', listed((code) => code.startsWith('X42'))],
].map(([name, text, verdictOf]) => ({ name, text, verdictOf, column: name === 'also_cause' ? 'any_cause' : name }));

const filters = fc.uniqueArray(fc.record({ filter: fc.constantFrom(...FILTERS), exclude: fc.boolean() }), {
  maxLength: 3,
  selector: ({ filter, exclude }) => `${filter.name} ${exclude}`,
});
const addressOf = (chosen) =>
  chosen.map(({ filter, exclude }) => `${filter.name}${exclude ? '!' : ''}=${filter.text}`).join('&');

const GROUPS = {
  year: (row) => [row.year ?? null],
  sex: (row) => [row.sex ?? null],
  cause_category: (row) => [row.cause?.slice(0, 3) ?? null],
  any_cause: (row) => (row.any_cause?.length ? row.any_cause : [null]),
  age(row) {
    const bands = new Set(agesOf(row).map((age) => (age < 30 ? 0 : age < 65 ? 30 : 65)));
    return [bands.size === 1 ? [...bands][0] : null];
  },
};

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const rounded = (number) => (number === null || !Number.isFinite(number) ? null : Math.round(number * 1e9) / 1e9 + 0);

function reference(rows, chosen, by, weightOf) {
  const passes = (row, { filter, exclude }) => (filter.verdictOf(row) === 'yes') !== exclude;
  const isUnjudged = (row, { filter, exclude }) => !exclude && filter.verdictOf(row) === 'unknown';
  const kept = rows.filter((row) => chosen.every((each) => passes(row, each)));
  const leftOut = {};
  for (const row of rows.filter(
    (row) => weightOf(row) && chosen.every((each) => passes(row, each) || isUnjudged(row, each)),
  )) {
    for (const column of new Set<string>(
      chosen.filter((each) => isUnjudged(row, each)).map(({ filter }) => filter.column),
    )) {
      leftOut[column] = (leftOut[column] ?? 0) + weightOf(row);
    }
  }
  const members = new Map(by.length === 0 ? [['[]', []]] : []);
  for (const row of kept) {
    const keys = by.reduce(
      (all, name) => all.flatMap((key) => GROUPS[name](row).map((value) => [...key, value])),
      [[]],
    );
    for (const key of keys.map((each) => JSON.stringify(each))) members.set(key, [...(members.get(key) ?? []), row]);
  }
  const groups = [...members].map(([key, group]) => {
    const weights = group.map(weightOf);
    const count = group.length > 0 && weights.every((weight) => weight === null) ? null : sum(weights);
    const costs = group.filter((row) => row.cost != null);
    // Every weight is a number of quarters.
    const each = costs.flatMap((row) => Array(4 * weightOf(row)).fill(row.cost)).sort((a, b) => a - b);
    const median = (each[Math.floor((each.length - 1) / 2)] + each[Math.floor(each.length / 2)]) / 2;
    const all = costs.map(({ cost }) => cost);
    const share = count === null ? null : (100 * count) / sum(kept.map(weightOf));
    const hidden = weights.filter((weight) => weight === null).length;
    return [
      key,
      [count, hidden, share, all.length ? sum(all) : null, sum(each) / each.length, median, Math.max(...all)].map(
        rounded,
      ),
    ];
  });
  return { groups: Object.fromEntries(groups), leftOut };
}

it('answers random queries as a row-by-row reference does, however the rows are cut and ordered', async () => {
  const by = fc.shuffledSubarray(Object.keys(GROUPS), { maxLength: 3 });
  const property = fc.asyncProperty(segments, filters, by, fc.boolean(), async (cut, chosen, names, isWeighted) => {
    const expected = reference(cut.flat(), chosen, names, (row) => (isWeighted ? (row.deaths ?? null) : 1));
    const address = `by=${names}&age_bands=0,30,65&measures=share,sum:cost,mean:cost,median:cost,max:cost&${addressOf(chosen)}`;
    for (const stored of [cut, [cut.flat().reverse()]]) {
      const { rows, leftOut } = await ask(isWeighted ? WEIGHTED : TABLE, stored, address);
      const groups = rows.map((row) => [
        JSON.stringify(names.map((name) => row[name])),
        [row.count, row.hidden, row.share, row.sum_cost, row.mean_cost, row.median_cost, row.max_cost].map(rounded),
      ]);
      expect({ groups: Object.fromEntries(groups), leftOut }).toEqual(expected);
      expect(groups).toHaveLength(Object.keys(expected.groups).length);
    }
  });
  await fc.assert(property, RUNS);
});

it('splits every table in two with = and !=', async () => {
  const more = ['intent=suicide', 'leading_cause=019', 'cause_113=124,null', 'age=null', 'cause_chapter=C00-D48'];
  const forms = [...FILTERS.map(({ name, text }) => `${name}=${text}`), ...more];
  const property = fc.asyncProperty(
    segments,
    fc.constantFrom(...forms),
    fc.boolean(),
    async (cut, form, singleAges) => {
      const rows = cut.flat().map((each, at) => ({ ...each, place: `row ${at}` }));
      const [kept, counts] = [[], []];
      for (const address of [form, form.replace('=', '!=')]) {
        const read = await readTableFilters(viewOf(TABLE, []), parametersOf(new URLSearchParams(address)), []);
        const { values, codes } = filterFrame(TABLE, frameOf(rows), { filters: read, singleAges }, ['place']).columns
          .place;
        kept.push(...Array.from(codes, (code) => values[code]));
        counts.push((await ask(TABLE, cut, address)).rows[0].count);
      }
      expect(kept.sort()).toEqual(rows.map(({ place }) => place).sort());
      expect(sum(counts)).toBe(rows.length);
    },
  );
  await fc.assert(property, RUNS);
});
