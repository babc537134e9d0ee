const TOTAL = [
  String.raw`(?:grand |sub-?|row |column |national |state )?totals?(?:[ ,:(].*)?`,
  String.raw`all(?: (?:causes?|ages?|sexes|genders|races?|origins|ethnicities|persons|people|years|months|states|counties|countries|regions|areas|groups|deaths|sites)\b.*)?`,
  // Spreadsheets end their subtotals so.
  '.+ (?:sub-?)?total',
  'sum|summe|somme|gesamtergebnis',
  'both(?: sexes| genders)?',
  'world|global|overall|nationwide|national|united states|u\\.?s\\.? total',
  'todos|todas|ambos(?: sexos)?|insgesamt|gesamt|ensemble|totale|totaal',
];
const TOTAL_WORD = new RegExp(`^(?:${TOTAL.join('|')})$`, 'i');

/** Whether a value is like `Total`, `All causes` or `World`: its row probably sums other rows. */
export const isTotalWord = (text: string): boolean => TOTAL_WORD.test(text);
