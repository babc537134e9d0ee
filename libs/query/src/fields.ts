import { CAUSE_113, derivedFromCause } from '@vitalstream/causes';
import type { Value } from '@vitalstream/columns';
import type { AgeInterval, AgeSource, Column, DerivedColumn, Table } from '@vitalstream/declarations';
import { agesIn, ageText, integer } from '@vitalstream/kinds';

/** A column that a question can name: a stored one, a derived one, or the age. */
export interface Field {
  name: string;
  column: Column;
  /** The stored columns that it is read from. */
  from: readonly string[];
  /** Gets their values. Undefined is a value that is not known, and null is known to be none. */
  read(...values: Value[]): Value | undefined;
  /** Its values are intervals, as `ageIntervalOf` reads them. */
  isAge?: boolean;
  isDerived?: boolean;
}

const AGE = integer('Age', { min: 0, max: 150, unit: 'years' });

/** A user's column may be called `constructor`, which every object seems to have. */
export const storedColumn = ({ columns }: Pick<Table, 'columns'>, name: string): Column | undefined =>
  Object.hasOwn(columns, name) ? columns[name] : undefined;

export function storedField(name: string, column: Column): Field {
  return { name, column, from: [name], read: (value) => value ?? undefined };
}

function derivedField(name: string, column: DerivedColumn): Field {
  return { name, column, from: column.from, read: column.derive, isDerived: true };
}

export const ageValue = (age: AgeInterval): Value => (age[0] === age[1] ? age[0] : ageText(age));

function ageField(table: Table, sources: readonly AgeSource[]): Field {
  const stored = storedColumn(table, 'age');
  return {
    name: 'age',
    column: stored?.type === 'integer' ? stored : AGE,
    from: sources.map(({ column }) => column),
    isAge: true,
    isDerived: !stored,
    read(...values) {
      for (const [at, source] of sources.entries()) {
        const age = values[at] === null ? null : source.interval(values[at]);
        if (age) return ageValue(age);
      }
      return undefined;
    },
  };
}

function listFields(table: Table): Field[] {
  const storesGroups = storedColumn(table, 'cause_113') === CAUSE_113;
  const ofCause = Object.entries(storedColumn(table, 'cause')?.icd10 ? derivedFromCause(storesGroups) : {}).filter(
    ([name]) => !storedColumn(table, name) || (name === 'cause_113' && storesGroups),
  );
  const hasWholeAges = storedColumn(table, 'age')?.type === 'integer' && !table.roles?.unfit?.includes('age');
  const ages = table.roles?.age ?? (hasWholeAges ? [agesIn('age')] : []);
  return [
    ...Object.entries(table.columns).map(([name, column]) => storedField(name, column)),
    ...(ages.length > 0 ? [ageField(table, ages)] : []),
    ...[...ofCause, ...Object.entries(table.derived ?? {})].map(([name, column]) => derivedField(name, column)),
  ];
}

const known = new WeakMap<Table, ReadonlyMap<string, Field>>();

/** Everything that a table can be filtered and grouped by, under its name. */
export function fieldsOf(table: Table): ReadonlyMap<string, Field> {
  let fields = known.get(table);
  if (!fields) known.set(table, (fields = new Map(listFields(table).map((field) => [field.name, field]))));
  return fields;
}

export function fieldOf(table: Table, name: string): Field {
  const field = fieldsOf(table).get(name);
  if (!field) throw new Error(`The table ${table.name} has no column ${name}.`);
  return field;
}

/** Whether the table has a column such as `year`, `sex` or `cause` in the sense of that role. */
export function hasRole(table: Table, name: string): boolean {
  const field = fieldsOf(table).get(name);
  if (!field || table.roles?.unfit?.includes(name)) return false;
  if (name === 'age') return !!field.isAge;
  return name.endsWith('cause') ? !!field.column.icd10 : true;
}

/** Whether it is a cause of death, or derives from one. */
export function isAboutTheCause(table: Table, name: string): boolean {
  const from = fieldsOf(table).get(name)?.from ?? [];
  return from.some((stored) => storedColumn(table, stored)?.icd10);
}

export const isNumeric = ({ type }: Column) => type === 'integer' || type === 'number';

/** In open text, spaces and punctuation tell values apart: Oak Ridge is not Oakridge. */
export const isOpenText = ({ type, label, choices, icd10 }: Column) => type === 'text' && !label && !choices && !icd10;
