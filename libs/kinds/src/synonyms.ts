const paired = (firsts: string[], seconds: string[]) =>
  firsts.flatMap((first) => seconds.flatMap((second) => [' or ', ' and ', '/'].map((word) => first + word + second)));

/** Labels that mean the same people, in the words of the Census Bureau, NCHS and the press. */
const SYNONYMS = [
  ['Black', 'Black or African American', 'Black/African American', 'African American'],
  ['Hispanic', 'Hispanic or Latino', 'Hispanic/Latino', 'Hispanic or Latino (of any race)', 'Latino'],
  ['Not Hispanic', 'Non-Hispanic', 'Not Hispanic or Latino'],
  [
    ...['American Indian', 'Native American', 'AIAN'],
    ...paired(['American Indian', 'Native American'], ['Alaska Native', 'Alaskan Native']),
  ],
  paired(['Asian'], ['Pacific Islander', 'Other Pacific Islander']),
  ['NHOPI', ...paired(['Native Hawaiian'], ['Pacific Islander', 'Other Pacific Islander'])],
  ['More than one race', 'Two or more races', 'Multiple races', 'Multiracial'],
  ['White', 'Caucasian'],
  ['Asian'],
  ['Some other race', 'Other race'],
];

/** Other ways to write a label. The Census Bureau adds "alone" to a race. */
export function synonymsOf(label: string): string[] {
  return (SYNONYMS.find((group) => group.includes(label)) ?? []).flatMap((name) => [name, `${name} alone`]);
}
