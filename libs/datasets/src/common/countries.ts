import { createRequire } from 'node:module';
import type { Value } from '@vitalstream/columns';
import type { Column, Derivation, Scope } from '@vitalstream/declarations';
import { lazy } from '@vitalstream/kinds';
import { normalise, withoutLabel } from '@vitalstream/values';
import { type Code, coded } from '../kinds';

/** The name to show, where ISO's is long, and then the names that WHO, OECD, IHME and the World Bank use. */
const NAMES: Record<string, readonly string[] | undefined> = {
  BHS: ['Bahamas', 'The Bahamas', 'Bahamas, The'],
  BOL: ['Bolivia', 'Bolivia (Plurinational State of)', 'Plurinational State of Bolivia'],
  BRN: ['Brunei'],
  CHN: ['China', "China (People's Republic of)"],
  CIV: ["Côte d'Ivoire"],
  COD: ['Democratic Republic of the Congo', 'Congo, the Democratic Republic of the', 'Congo, Dem. Rep.', 'DR Congo'],
  COG: ['Republic of the Congo', 'Congo, Rep.'],
  CPV: ['Cabo Verde', 'Cabo Verde Republic of'],
  CZE: ['Czechia'],
  EGY: ['Egypt', 'Egypt, Arab Rep.'],
  FSM: ['Micronesia', 'Federated States of Micronesia', 'Micronesia, Fed. Sts.'],
  GBR: ['United Kingdom', 'United Kingdom of Great Britain and Northern Ireland'],
  GMB: ['Gambia', 'Gambia, The'],
  HKG: ['Hong Kong', 'Hong Kong (China)', 'Hong Kong SAR, China'],
  IRN: ['Iran', 'Iran (Islamic Republic of)', 'Iran, Islamic Rep.'],
  KGZ: ['Kyrgyzstan', 'Kyrgyz Republic'],
  KNA: ['Saint Kitts and Nevis', 'St. Kitts and Nevis'],
  KOR: ['South Korea', 'Korea', 'Korea, Rep.', 'Korea, South'],
  LAO: ['Laos', 'Lao PDR'],
  LBY: ['Libya', 'Libyan Arab Jamahiriya'],
  LCA: ['Saint Lucia', 'St. Lucia'],
  MDA: ['Moldova', 'Republic of Moldova'],
  MKD: [
    'North Macedonia',
    'Republic of North Macedonia',
    'Macedonia',
    'Macedonia, the Former Yugoslav Republic of',
    'The former Yugoslav Republic of Macedonia',
  ],
  PRK: [
    'North Korea',
    "Democratic People's Republic of Korea",
    "Korea, Democratic People's Republic of",
    'Korea, North',
  ],
  PSE: [
    'Palestine',
    'Occupied Palestinian Territory',
    'Occupied Palestinian territory, including east Jerusalem',
    'West Bank and Gaza',
  ],
  RUS: ['Russia'],
  SVK: ['Slovakia', 'Slovak Republic'],
  SWZ: ['Eswatini', 'Swaziland'],
  SYR: ['Syria'],
  TUR: ['Türkiye', 'Republic of Türkiye'],
  TWN: ['Taiwan', 'Chinese Taipei'],
  TZA: ['Tanzania', 'Tanzania, United Republic of'],
  USA: ['United States'],
  VCT: ['Saint Vincent and the Grenadines', 'St. Vincent and the Grenadines'],
  VEN: ['Venezuela', 'Venezuela (Bolivarian Republic of)', 'Venezuela, RB'],
  XKK: ['Kosovo', 'XKX'],
  YEM: ['Yemen', 'Yemen, Rep.'],
};

/** Codes that ISO has withdrawn, or never gave, and that publishers still use. */
const FORMER_CODES: Record<string, readonly string[] | undefined> = {
  COD: ['ZAR'],
  PSE: ['WBG'],
  ROU: ['ROM'],
  TLS: ['TMP'],
  XKK: ['KSV', 'KOS', 'OWID_KOS'],
};

const load = (path: string) => createRequire(import.meta.url)(path);
const isoCodes = (): [alpha2: string, alpha3: string, numeric: string][] => load('i18n-iso-countries/codes.json');

/** Each country's ISO3 code and names. */
export const countries = lazy((): Code[] => {
  const english: Record<string, string | string[]> = load('i18n-iso-countries/langs/en.json').countries;
  return isoCodes().map(([alpha2, alpha3]) => {
    // The package calls both Congos "Congo". Publishers mean the republic.
    const isoNames = [english[alpha2]].flat().filter((name) => alpha3 !== 'COD' || name !== 'Congo');
    const [label, ...aliases] = [...(NAMES[alpha3] ?? []), ...isoNames];
    return [alpha3, label, ...aliases];
  });
});

const named = lazy(() => coded('Country', countries()));

/** A name must equal a known one but for case, accents and punctuation: "Niger" is not a part of "Nigeria". */
export const COUNTRY: Column = {
  title: 'Country',
  description: 'Its ISO3 code.',
  type: 'text',
  expects: "a country's ISO3 code or its English name",
  parse: (text, conventions) => named().parse(text, conventions),
  label: (code, tables) => named().label!(code, tables),
};

/** Whether a code is another one of this country's. Alone it shows too little: GA is Gabon, and a state. */
function isOtherCodeOf(country: Value | undefined, code: string): boolean {
  const [alpha2, alpha3 = '', numeric] = isoCodes().find(([, alpha3]) => alpha3 === country) ?? [];
  return [alpha2, numeric, String(Number(numeric)), ...(FORMER_CODES[alpha3] ?? [])].includes(code.toUpperCase());
}

/**
 * For layouts with the fields `country_code` and `country_name`, of which a file may have either. A name never
 * overrides an unknown code, which may be that of a namesake, such as the state of Georgia.
 */
export const COUNTRY_FROM_CODE_OR_NAME: Derivation = {
  from: ['country_code', 'country_name'],
  read([code = '', name = '']) {
    const byCode = COUNTRY.parse(code, {});
    if (byCode) return byCode;
    const byName = COUNTRY.parse(name, {});
    return byCode === null || isOtherCodeOf(byName, code) ? byName : undefined;
  },
};

const AREAS = [
  'world|wld|global|total|average|afro?|amro?|emro?|euro?|searo?|wpro?|(eu|ea|g)\\d+|eu|wb[a-z]+',
  '(north|south|latin|central|east|west|subsaharan|southeast)?(africa|americas?|asia|europe|oceania)',
  'easternmediterranean|westernpacific|.*(oecd|region|income|countries|euroarea|europeanunion).*',
];
const AREA = new RegExp(`^(${AREAS.join('|')})$`);

/** Whether a row is about a group of countries, and so out of scope. Any other unknown place is rejected instead. */
export function isRegion(code: string | undefined, name: string | undefined): boolean {
  if ([code, name].some((text = '') => COUNTRY.parse(text, {}))) return false;
  return [code, name].some((text = '') => [text, withoutLabel(text)].some((part) => AREA.test(normalise(part))));
}

export const ABOUT_A_REGION = 'it is about a group of countries';

export const COUNTRIES_ONLY: Scope = {
  from: COUNTRY_FROM_CODE_OR_NAME.from,
  whySkipped: ([code, name]) => (isRegion(code, name) ? ABOUT_A_REGION : undefined),
};
