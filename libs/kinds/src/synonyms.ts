/** Labels that mean the same people, in the words of the Census Bureau, NCHS and the press. */
const SYNONYMS = [
  ['Black', 'Black or African American', 'Black/African American', 'African American'],
  ['Hispanic', 'Hispanic or Latino', 'Hispanic/Latino', 'Hispanic or Latino (of any race)', 'Latino'],
  ['Not Hispanic', 'Non-Hispanic', 'Not Hispanic or Latino'],
  [
    ...['American Indian', 'Native American', 'AIAN'],
    ...['American Indian or Alaska Native', 'American Indian and Alaska Native', 'American Indian/Alaska Native'],
    ...['American Indian or Alaskan Native', 'American Indian/Alaskan Native'],
  ],
  ['Asian or Pacific Islander', 'Asian/Pacific Islander', 'Asian and Pacific Islander'],
  [
    ...['Native Hawaiian or Pacific Islander', 'Native Hawaiian/Pacific Islander', 'NHOPI'],
    ...['Native Hawaiian or Other Pacific Islander', 'Native Hawaiian and Other Pacific Islander'],
    'Native Hawaiian/Other Pacific Islander',
  ],
  ['More than one race', 'Two or more races', 'Multiple races', 'Multiracial'],
  ['White', 'Caucasian'],
  ['Asian'],
  ['Some other race', 'Other race'],
];

/** Other ways to write a label. The Census Bureau adds "alone" to a race. */
export function synonymsOf(label: string): string[] {
  return (SYNONYMS.find((group) => group.includes(label)) ?? []).flatMap((name) => [name, `${name} alone`]);
}
