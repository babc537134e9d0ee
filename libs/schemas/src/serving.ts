import { columnsOf } from './compile/compile';
import { mergeSpecs } from './merge';
import type { TableSpec } from './table-spec';

const MIXED =
  "Some of the table's files were read under an earlier schema. Their rows count as they were read then, and are missing in any column whose type has changed.";
const OTHER_KEY = "Files that were read under the table's earlier primary key are left out until they are read again.";

/** Whether a spec that serves was made of loads under several schemas, of which some may count only in part. */
export const isMixed = ({ cautions = [] }: TableSpec) => cautions.includes(MIXED) || cautions.includes(OTHER_KEY);

const kindsOf = (table: TableSpec) =>
  new Map(
    columnsOf(table).declared.map(([name, { type, list }]) => [
      name,
      `${type === 'integer' ? 'number' : type} ${list}`,
    ]),
  );

/**
 * The one spec under which loads of these specs, oldest first, answer together. It follows the loads of the `edition`
 * that is stated now, if there are any. `usable` says which columns of a spec's loads may be read; undefined, none of its rows.
 */
export function servingSpec(specs: readonly TableSpec[], edition: string | undefined) {
  const lead = specs.find((spec) => spec.edition === edition) ?? specs[specs.length - 1];
  const fits = ({ key }: TableSpec) => String(key) === String(lead.key);
  const merged = specs.filter(fits).reduce(mergeSpecs, lead);
  const kinds = kindsOf(merged);
  const cautions = [
    ...(specs.some((spec) => fits(spec) && spec.edition !== lead.edition) ? [MIXED] : []),
    ...(specs.every(fits) ? [] : [OTHER_KEY]),
  ];
  return {
    table: { ...merged, cautions: [...(merged.cautions ?? []), ...cautions] },
    usable: (spec: TableSpec) =>
      fits(spec)
        ? new Set([...kindsOf(spec)].flatMap(([name, kind]) => (kinds.get(name) === kind ? name : [])))
        : undefined,
  };
}
