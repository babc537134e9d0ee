import type { Value } from '@vitalstream/columns';
import { type Code, numbered, padded } from '@vitalstream/kinds';

/** NCHS's list of 113 selected causes. With its subtotals it has 135 codes. A shortened label is followed by NCHS's. */
export const CAUSE_GROUPS: readonly Code[] = numbered(3, [
  'Salmonella infections',
  'Shigellosis and amebiasis',
  'Certain other intestinal infections',
  'Tuberculosis',
  'Respiratory tuberculosis',
  'Other tuberculosis',
  'Whooping cough',
  'Scarlet fever and erysipelas',
  'Meningococcal infection',
  'Septicemia', // 010
  'Syphilis',
  'Acute poliomyelitis',
  'Arthropod-borne viral encephalitis',
  'Measles',
  'Viral hepatitis',
  'Human immunodeficiency virus (HIV) disease',
  'Malaria',
  [
    'Other infectious and parasitic diseases',
    'Other and unspecified infectious and parasitic diseases and their sequelae',
  ],
  'Malignant neoplasms',
  'Malignant neoplasms of lip, oral cavity and pharynx', // 020
  'Malignant neoplasm of esophagus',
  'Malignant neoplasm of stomach',
  'Malignant neoplasms of colon, rectum and anus',
  'Malignant neoplasms of liver and intrahepatic bile ducts',
  'Malignant neoplasm of pancreas',
  'Malignant neoplasm of larynx',
  'Malignant neoplasms of trachea, bronchus and lung',
  'Malignant melanoma of skin',
  'Malignant neoplasm of breast',
  'Malignant neoplasm of cervix uteri', // 030
  'Malignant neoplasms of corpus uteri and uterus, part unspecified',
  'Malignant neoplasm of ovary',
  'Malignant neoplasm of prostate',
  'Malignant neoplasms of kidney and renal pelvis',
  'Malignant neoplasm of bladder',
  [
    'Malignant neoplasms of brain and central nervous system',
    'Malignant neoplasms of meninges, brain and other parts of central nervous system',
  ],
  'Malignant neoplasms of lymphoid, hematopoietic and related tissue',
  "Hodgkin's disease",
  "Non-Hodgkin's lymphoma",
  'Leukemia', // 040
  'Multiple myeloma and immunoproliferative neoplasms',
  [
    'Other malignant neoplasms of lymphoid and hematopoietic tissue',
    'Other and unspecified malignant neoplasms of lymphoid, hematopoietic and related tissue',
  ],
  'All other and unspecified malignant neoplasms',
  [
    'In situ, benign and uncertain neoplasms',
    'In situ neoplasms, benign neoplasms and neoplasms of uncertain or unknown behavior',
  ],
  'Anemias',
  'Diabetes mellitus',
  'Nutritional deficiencies',
  'Malnutrition',
  'Other nutritional deficiencies',
  'Meningitis', // 050
  "Parkinson's disease",
  "Alzheimer's disease",
  'Major cardiovascular diseases',
  'Diseases of heart',
  'Acute rheumatic fever and chronic rheumatic heart diseases',
  'Hypertensive heart disease',
  'Hypertensive heart and renal disease',
  'Ischemic heart diseases',
  'Acute myocardial infarction',
  'Other acute ischemic heart diseases', // 060
  'Other forms of chronic ischemic heart disease',
  'Atherosclerotic cardiovascular disease, so described',
  'All other forms of chronic ischemic heart disease',
  'Other heart diseases',
  'Acute and subacute endocarditis',
  'Diseases of pericardium and acute myocarditis',
  'Heart failure',
  'All other forms of heart disease',
  [
    'Essential hypertension and hypertensive renal disease',
    'Essential (primary) hypertension and hypertensive renal disease',
  ],
  'Cerebrovascular diseases', // 070
  'Atherosclerosis',
  'Other diseases of circulatory system',
  'Aortic aneurysm and dissection',
  'Other diseases of arteries, arterioles and capillaries',
  'Other disorders of circulatory system',
  'Influenza and pneumonia',
  'Influenza',
  'Pneumonia',
  'Other acute lower respiratory infections',
  'Acute bronchitis and bronchiolitis', // 080
  'Other and unspecified acute lower respiratory infection',
  'Chronic lower respiratory diseases',
  'Bronchitis, chronic and unspecified',
  'Emphysema',
  'Asthma',
  'Other chronic lower respiratory diseases',
  'Pneumoconioses and chemical effects',
  'Pneumonitis due to solids and liquids',
  'Other diseases of respiratory system',
  'Peptic ulcer', // 090
  'Diseases of appendix',
  'Hernia',
  'Chronic liver disease and cirrhosis',
  'Alcoholic liver disease',
  'Other chronic liver disease and cirrhosis',
  'Cholelithiasis and other disorders of gallbladder',
  'Nephritis, nephrotic syndrome and nephrosis',
  'Acute and rapidly progressive nephritic and nephrotic syndrome',
  [
    'Chronic and unspecified nephritis and renal sclerosis',
    'Chronic glomerulonephritis, nephritis and nephropathy not specified as acute or chronic, and renal sclerosis unspecified',
  ],
  'Renal failure', // 100
  'Other disorders of kidney',
  'Infections of kidney',
  'Hyperplasia of prostate',
  'Inflammatory diseases of female pelvic organs',
  'Pregnancy, childbirth and the puerperium',
  'Pregnancy with abortive outcome',
  'Other complications of pregnancy, childbirth and the puerperium',
  'Certain conditions originating in the perinatal period',
  'Congenital malformations, deformations and chromosomal abnormalities',
  [
    'Symptoms, signs and abnormal findings',
    'Symptoms, signs and abnormal clinical and laboratory findings, not elsewhere classified',
  ], // 110
  ['All other diseases', 'All other diseases (Residual)'],
  'Accidents (unintentional injuries)',
  'Transport accidents',
  'Motor vehicle accidents',
  'Other land transport accidents',
  [
    'Water, air and other transport accidents',
    'Water, air and space, and other and unspecified transport accidents and their sequelae',
  ],
  'Nontransport accidents',
  'Falls',
  'Accidental discharge of firearms',
  'Accidental drowning and submersion', // 120
  'Accidental exposure to smoke, fire and flames',
  'Accidental poisoning and exposure to noxious substances',
  ['Other nontransport accidents', 'Other and unspecified nontransport accidents and their sequelae'],
  'Intentional self-harm (suicide)',
  'Intentional self-harm (suicide) by discharge of firearms',
  [
    'Intentional self-harm (suicide) by other means',
    'Intentional self-harm (suicide) by other and unspecified means and their sequelae',
  ],
  'Assault (homicide)',
  'Assault (homicide) by discharge of firearms',
  ['Assault (homicide) by other means', 'Assault (homicide) by other and unspecified means and their sequelae'],
  'Legal intervention', // 130
  'Events of undetermined intent',
  'Discharge of firearms, undetermined intent',
  ['Other events of undetermined intent', 'Other and unspecified events of undetermined intent and their sequelae'],
  'Operations of war and their sequelae',
  'Complications of medical and surgical care',
]);

/** The last code that each subtotal covers. The first is the one after its own. */
// prettier-ignore
const SUBTOTAL_ENDS: Record<number, number> = {
  4: 6, 19: 43, 37: 42, 47: 49, 53: 74, 54: 68, 58: 63, 61: 63, 64: 68, 72: 74, 76: 78,
  79: 81, 82: 86, 93: 95, 97: 101, 105: 107, 112: 123, 113: 116, 117: 123, 124: 126, 127: 129, 131: 133,
};

/** A code and, if it is a subtotal, every code under it. */
export function codesUnder(code: Value): string[] {
  const first = Number(code);
  return Array.from({ length: (SUBTOTAL_ENDS[first] ?? first) - first + 1 }, (_, at) => padded(first + at, 3));
}

export const RANKABLE_GROUPS: readonly string[] = [
  1, 2, 4, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 19, 44, 45, 46, 47, 50, 51, 52, 54, 69, 70, 71, 73, 76, 80, 82, 87,
  88, 90, 91, 92, 93, 96, 97, 102, 103, 104, 105, 108, 109, 112, 124, 127, 130, 134, 135,
].map((number) => padded(number, 3));

/** Ranked by their ICD-10 code, as the list has none for them. */
export const RANKABLE_CAUSES: readonly Code[] = [
  ['A047', 'Enterocolitis due to Clostridium difficile'],
  ['U071', 'COVID-19'],
];
