export interface CauseSet {
  title: string;
  codes: string;
  /** Stored codes that count, although the ranges cover only a part of them. */
  alsoStored?: readonly string[];
}

/** The names that a filter on a cause takes in place of codes. */
export const CAUSE_SETS: ReadonlyMap<string, CauseSet> = new Map(
  Object.entries({
    'drug-overdose': { title: 'Drug overdose, of any intent', codes: 'X40-X44, X60-X64, X85, Y10-Y14' },
    opioid: { title: 'Poisoning by any opioid', codes: 'T40.0-T40.4, T40.6' },
    heroin: { title: 'Poisoning by heroin', codes: 'T40.1' },
    'natural-opioid': { title: 'Poisoning by natural and semisynthetic opioids', codes: 'T40.2' },
    methadone: { title: 'Poisoning by methadone', codes: 'T40.3' },
    'synthetic-opioid': { title: 'Poisoning by other synthetic opioids, mostly fentanyl', codes: 'T40.4' },
    cocaine: { title: 'Poisoning by cocaine', codes: 'T40.5' },
    psychostimulant: { title: 'Poisoning by psychostimulants, such as methamphetamine', codes: 'T43.6' },
    'alcohol-induced': {
      title: 'Alcohol-induced causes',
      codes: 'E24.4, F10, G31.2, G62.1, G72.1, I42.6, K29.2, K70, K85.2, K86.0, R78.0, X45, X65, Y15',
    },
    firearm: { title: 'Injury by firearms (guns)', codes: 'U01.4, W32-W34, X72-X74, X93-X95, Y22-Y24, Y35.0' },
    suicide: { title: 'Suicide', codes: 'U03, X60-X84, Y87.0' },
    homicide: { title: 'Homicide', codes: 'U01-U02, X85-Y09, Y87.1' },
    injury: { title: 'Injury, of any intent', codes: 'U01-U03, V01-Y36, Y85-Y87, Y89' },
    falls: { title: 'Unintentional falls', codes: 'W00-W19' },
    cancer: { title: 'Cancer (malignant neoplasms)', codes: 'C00-C97' },
    'heart-disease': { title: 'Heart disease', codes: 'I00-I09, I11, I13, I20-I51' },
    stroke: { title: 'Stroke (cerebrovascular diseases)', codes: 'I60-I69' },
    diabetes: { title: 'Diabetes mellitus', codes: 'E10-E14' },
    dementia: { title: "Dementia, with Alzheimer's disease", codes: 'F01, F03, G30, G31' },
    maternal: { title: 'Maternal deaths', codes: 'A34, O00-O95, O98-O99' },
    'covid-19': { title: 'COVID-19', codes: 'U07.1-U07.2', alsoStored: ['U07'] },
  }),
);
