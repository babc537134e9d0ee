import type { Row } from '@vitalstream/columns';
import type { Candidate, Feature, OneHotCandidate, Tables } from '@vitalstream/declarations';

export const isOneHot = (candidate: Candidate): candidate is OneHotCandidate => 'columns' in candidate;

/** A column that the record leaves out gives no feature, whereas null is a value like any other. */
export function featuresOf(candidate: Candidate, record: Row, tables: Tables): Feature[] {
  if (!isOneHot(candidate)) return candidate.features(record, tables);
  return candidate.columns.filter((name) => record[name] !== undefined).map((name) => ({ name, value: record[name] }));
}
