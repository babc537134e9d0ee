import {
  type Catalogue,
  type Derivation,
  findLayout,
  type Layout,
  type Scope,
  type Table,
} from '@vitalstream/declarations';
import type { Reading } from '@vitalstream/formats';
import { OUT_OF_SCOPE } from './fates';

/** How a file's fields become its table's columns. */
export interface Plan {
  table: Table;
  layout: Layout;
  /** For the columns that the file has. */
  derivations: Map<string, Derivation>;
  scope?: Required<Omit<Scope, 'keeps'>>;
}

function scopeOf({ scope }: Layout): Plan['scope'] {
  if (!scope) return undefined;
  const { from, keeps, whySkipped = (texts) => (keeps?.(texts) === false ? OUT_OF_SCOPE : undefined) } = scope;
  return { from, whySkipped };
}

export function planOf(catalogue: Catalogue, reading: Reading): Plan {
  const { table } = catalogue.table(reading.spec ?? reading.table);
  const layout = findLayout(table, reading.layout);
  const has = (field: string) => Object.hasOwn(reading.fields, field);
  const derivations = new Map<string, Derivation>();
  for (const name of Object.keys(table.columns)) {
    const derivation = layout.columns?.[name] ?? { from: [name] };
    if (derivation.needs ? derivation.needs.every(has) : derivation.from.some(has)) derivations.set(name, derivation);
  }
  return { table, layout, derivations, scope: scopeOf(layout) };
}

/** The columns that files of this layout usually have, and this one does not. */
export function absentColumns({ table, layout, derivations }: Plan): string[] {
  if (layout.reshape || layout.spread) return [];
  return Object.keys(table.columns).filter((name) => !derivations.has(name) && !layout.lacks?.includes(name));
}
