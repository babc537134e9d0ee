import { sum } from '@vitalstream/statistics';
import { countries } from '../common/countries';
import { range } from '../common/rows';

export interface SampleCountry {
  code: string;
  name: string;
  /** These three are round figures for about 2010. */
  people: number;
  lifeExpectancy: number;
  /** On health, in US dollars per person. */
  spending: number;
}

/** Each country's code, millions of people, life expectancy and spending on health. */
const FIGURES = `
  USA 310 79 8000, NOR 5 81 7500, CHE 8 82 7400, DNK 5.5 79 6000, NLD 17 81 5200, AUS 22 82 5000, CAN 34 81 5000,
  AUT 8.4 81 4800, DEU 82 80 4600, FRA 63 82 4600, SWE 9.4 82 4500, BEL 11 80 4500, JPN 128 83 4100, FIN 5.4 80 4100,
  GBR 63 80 3900, NZL 4.4 81 3200, ITA 60 82 3200, ESP 47 82 2800, GRC 11 80 2600, PRT 10.5 79 2200, ISR 7.5 82 2200,
  KOR 49 80 1400, CZE 10.5 77 1400, HUN 10 74 1000, BRA 196 73 900, ARG 41 76 900, CHL 17 79 850, POL 38 76 800,
  SAU 28 75 700, RUS 143 69 570, MEX 113 75 540, TUR 73 75 540, ZAF 51 58 540, COL 45 75 440, IRN 75 74 440,
  PER 29 74 240, UKR 46 70 200, CHN 1340 75 190, DZA 36 74 220, THA 68 75 170, MAR 32 72 170, EGY 85 70 110,
  IDN 243 69 90, PHL 94 70 90, VNM 87 74 80, NGA 160 52 75, KEN 41 61 55, GHA 25 61 55, IND 1230 67 45,
  TZA 45 60 35, PAK 190 65 27, BGD 148 69 22, ETH 89 60 18, COD 66 56 13`;

const BASE_YEAR = 2010;
export const SAMPLE_AGES = range(0, 110);

/** From the richest. */
export function sampleCountries(): SampleCountry[] {
  const names = new Map(countries().map(([code, name]) => [code, name]));
  return FIGURES.split(',').map((figures) => {
    const [code, ...numbers] = figures.trim().split(' ');
    const [millions, lifeExpectancy, spending] = numbers.map(Number);
    return { code, name: names.get(code) ?? code, people: millions * 1e6, lifeExpectancy, spending };
  });
}

/** 0 where people live longest, and about 1 where they live thirty years less. */
const hardshipOf = (lifeExpectancy: number) => Math.max(-0.1, (83 - lifeExpectancy) / 30);

/** Deaths for each year lived: childhood's risk, a constant one, and one that doubles every seven years. */
function deathRate(age: number, hardship: number): number {
  const childhood = 0.0026 * Math.exp(3.8 * Math.sqrt(Math.max(0, hardship))) * (age === 0 ? 1 : 0.16 / age ** 1.6);
  const ageing = 0.000014 * Math.exp(2.7 * hardship + (0.1 - 0.021 * hardship) * age);
  return childhood + (age < 15 ? 0 : 0.0002 + 0.002 * hardship ** 2) + Math.min(0.8, ageing);
}

export interface Cell {
  people: number;
  deaths: number;
}

export const totalOf = (cells: readonly Cell[]): Cell => ({
  people: sum(cells.map(({ people }) => people)),
  deaths: sum(cells.map(({ deaths }) => deaths)),
});

/** The people of one sex and their expected deaths, for each of `SAMPLE_AGES`. Poorer countries are younger, and grow. */
export function cellsByAge(country: SampleCountry, year: number, sex: 'F' | 'M'): Cell[] {
  const hardship = hardshipOf(country.lifeExpectancy + 0.2 * (year - BASE_YEAR));
  const growth = 0.003 + 0.026 * hardshipOf(country.lifeExpectancy);
  const rates = SAMPLE_AGES.map((age) => deathRate(age, hardship) * (sex === 'M' ? 1.25 : 0.8));
  let survivors = 1;
  const shares = rates.map((rate, age) => (survivors *= Math.exp(-rate)) * Math.exp(-(0.004 + 0.03 * hardship) * age));
  const scale = (country.people * Math.exp(growth * (year - BASE_YEAR))) / 2 / sum(shares);
  return shares.map((share, age) => ({ people: share * scale, deaths: share * scale * rates[age] }));
}
