import type { Value } from '@vitalstream/columns';

/** The chapters of ICD-10, each named by its range. */
export const CHAPTERS: readonly (readonly [range: string, title: string])[] = [
  ['A00-B99', 'Infectious and parasitic diseases'],
  ['C00-D48', 'Neoplasms'],
  ['D50-D89', 'Diseases of the blood and immune system'],
  ['E00-E90', 'Endocrine, nutritional and metabolic diseases'],
  ['F00-F99', 'Mental and behavioural disorders'],
  ['G00-G99', 'Diseases of the nervous system'],
  ['H00-H59', 'Diseases of the eye'],
  ['H60-H95', 'Diseases of the ear'],
  ['I00-I99', 'Diseases of the circulatory system'],
  ['J00-J99', 'Diseases of the respiratory system'],
  ['K00-K93', 'Diseases of the digestive system'],
  ['L00-L99', 'Diseases of the skin'],
  ['M00-M99', 'Diseases of the musculoskeletal system'],
  ['N00-N99', 'Diseases of the genitourinary system'],
  ['O00-O99', 'Pregnancy, childbirth and the puerperium'],
  ['P00-P96', 'Conditions of the perinatal period'],
  ['Q00-Q99', 'Congenital malformations'],
  ['R00-R99', 'Symptoms and ill-defined conditions'],
  ['S00-T98', 'Injury and poisoning'],
  ['U00-U99', 'Codes for special purposes'],
  ['V01-Y98', 'External causes'],
  ['Z00-Z99', 'Contact with health services'],
];

const FIRST_CODES = CHAPTERS.map(([range]) => range.replace('V01', 'V00').slice(0, 3));

/** A code in a gap, such as a country's own D49, goes with the chapter before it. */
export const chapterOf = (code: Value) => CHAPTERS.findLast((_, at) => FIRST_CODES[at] <= String(code));
