import type { Column } from '@vitalstream/declarations';
import { coded, text } from '@vitalstream/kinds';
import { CAUSE_GROUPS, codesUnder, RANKABLE_CAUSES, RANKABLE_GROUPS } from './groups';
import { titleOfCause } from './titles';

/** Reads an ICD-10 code of up to `digits` places after the category. NCHS stars the codes that it added itself. */
export function icd10Code(title: string, digits: number, options: Partial<Column>): Column {
  const form = new RegExp(String.raw`^\*?([A-Z]\d\d)\.?([\dA-Z]{0,${digits}})$`);
  return text(title, {
    expects: 'an ICD-10 code, such as C349 or C34.9',
    clean: (code) => form.exec(code.toUpperCase())?.slice(1).join(''),
    ...options,
  });
}

/** The role `cause`. */
export const CAUSE = icd10Code('Cause', 1, {
  description: 'The underlying cause in ICD-10, without the dot.',
  icd10: true,
  label: titleOfCause,
});

export const CAUSE_113 = coded('Cause group', CAUSE_GROUPS, {
  description: "NCHS's list of 113 causes. A filter on a subtotal means every cause under it.",
  expand: codesUnder,
});

export const LEADING_CAUSE = coded('Leading cause', [
  ...CAUSE_GROUPS.filter(([code]) => RANKABLE_GROUPS.includes(String(code))),
  ...RANKABLE_CAUSES,
]);
