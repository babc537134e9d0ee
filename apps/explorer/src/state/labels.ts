import type { ParameterInfo } from '@vitalstream/contract';
import { plainText } from '../text/format';
import { Store, useStore } from './store';

/** The filters that take ICD-10 codes and the named sets. */
export const CAUSE_FILTERS = ['cause', 'any_cause', 'also_cause'];

/** Labels that the catalogue lacks, as the filters come upon them. An address holds only the codes. */
const learnt = new Store(new Map<string, string>());

const keyOf = (scope: string, name: string, value: string) =>
  JSON.stringify(CAUSE_FILTERS.includes(name) ? [value] : [scope, name, value]);

/** `scope` is the table or the analysis. */
export function learnLabels(scope: string, name: string, options: readonly { value: string; label: string }[]): void {
  const entries = options.map(({ value, label }) => [keyOf(scope, name, value), label] as const);
  learnt.set(new Map([...learnt.value, ...entries]));
}

export type Labeller = (field: Pick<ParameterInfo, 'name' | 'values'>, value: string) => string;

export function useLabels(scope: string): Labeller {
  const known = useStore(learnt);
  return ({ name, values }, value) => {
    const choice = values?.find((candidate) => String(candidate.value) === value);
    return (
      known.get(keyOf(scope, name, value)) ??
      choice?.label ??
      plainText(choice?.value ?? (value === 'null' ? null : value))
    );
  };
}
