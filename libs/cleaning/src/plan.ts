import type { Catalogue, Derivation, Layout, Scope, Table } from '@vitalstream/declarations';
import type { Reading } from '@vitalstream/formats';
import { OUT_OF_SCOPE } from './fates';
import {
  type Disagreement,
  disagreementOf,
  firstFilled,
  joined,
  type Part,
  partsOf,
  type Reader,
  readerOf,
} from './stacked';

/** How a file's fields become its table's columns. */
export interface Plan {
  table: Table;
  layout: Layout;
  /** For the columns that the file has. */
  derivations: Map<string, Derivation>;
  /** For the columns that it has under several names. */
  disagreements: Map<string, Disagreement>;
  scope?: Required<Omit<Scope, 'keeps'>>;
}

const whySkipped = ({ whySkipped, keeps }: Scope, texts: readonly (string | undefined)[]) =>
  whySkipped ? whySkipped(texts) : keeps?.(texts) === false ? OUT_OF_SCOPE : undefined;

/** In a stacked file, a row is judged by the layout of whose fields it fills the most. */
function scopeOf(parts: readonly Part[]): Plan['scope'] {
  const readers = parts.flatMap((part) => (part.layout.scope ? readerOf(part.layout.scope, part) : []));
  if (readers.length === 0) return undefined;
  const { from, ownTexts } = joined(readers);
  return {
    from,
    whySkipped(all) {
      const { rule, texts } = ownTexts(all).reduce((best, next) => (next.filled > best.filled ? next : best));
      return whySkipped(rule, texts);
    },
  };
}

/** Another layout has a say in a column only where it reads a heading that the earlier ones leave unread. */
function readersOf(name: string, parts: readonly Part[], { fields }: Reading): Reader<Derivation>[] {
  const read = new Set<string>();
  const placesOf = (keys: readonly string[]) => keys.map((key) => JSON.stringify(fields[key]));
  return parts.flatMap((part) => {
    const derivation = part.layout.columns?.[name] ?? { from: [name] };
    const has = (field: string) => part.keys.has(field);
    const reader = readerOf(derivation, part);
    const readsMore = placesOf(reader.keys.flat()).some((place) => !read.has(place));
    const hasColumn = derivation.needs ? derivation.needs.every(has) : derivation.from.some(has);
    if (parts.length > 1)
      for (const place of placesOf([...part.keys.values()].map(([first]) => first))) read.add(place);
    return hasColumn && (part === parts[0] || readsMore) ? reader : [];
  });
}

export function planOf(catalogue: Catalogue, reading: Reading): Plan {
  const { table } = catalogue.table(reading.spec ?? reading.table);
  const parts = partsOf(table, reading);
  const derivations = new Map<string, Derivation>();
  const disagreements = new Map<string, Disagreement>();
  for (const [name, column] of Object.entries(table.columns)) {
    const readers = readersOf(name, parts, reading);
    if (readers.length === 0) continue;
    derivations.set(name, firstFilled(column, readers));
    const disagreement = disagreementOf(column, readers);
    if (disagreement) disagreements.set(name, disagreement);
  }
  return { table, layout: parts[0].layout, derivations, disagreements, scope: scopeOf(parts) };
}

/** The columns that files of this layout usually have, and this one does not. */
export function absentColumns({ table, layout, derivations }: Plan): string[] {
  if (layout.reshape || layout.spread) return [];
  return Object.keys(table.columns).filter((name) => !derivations.has(name) && !layout.lacks?.includes(name));
}
