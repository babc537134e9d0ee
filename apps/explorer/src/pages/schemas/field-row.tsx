import type { SchemaFields } from '@vitalstream/contract';
import { Select, TextField } from '../../components/choice';
import { plainText } from '../../text/format';
import { codeFor, fieldOf, roleOf, ROLES, type Schema, withField, withRole, withSexCodes } from './draft';

const ROLE_OPTIONS = [
  { value: '', label: 'None' },
  ...Object.entries(ROLES).map(([value, label]) => ({ value, label })),
];
const TYPES: Record<string, string> = {
  string: 'Text',
  integer: 'Whole number',
  number: 'Number',
  boolean: 'Yes or no',
  date: 'Date',
  any: 'Empty',
};
const SEXES = ['Male', 'Female'];

interface FieldProps {
  field: SchemaFields['fields'][number];
  draft: Schema;
  onChange(draft: Schema): void;
}

/** What a role needs to know that the values don't tell: which number is which sex, or how a date is written. */
function RoleDetails({ field, draft, onChange }: FieldProps) {
  const { heading, type, samples } = field;
  const role = roleOf(draft, heading);
  const { format = '', categories } = fieldOf(draft, heading);
  if (role === 'date' && (type !== 'date' || format)) {
    const change = (text: string) =>
      onChange(withField(draft, heading, { type: text ? 'date' : undefined, format: text || undefined }));
    return <TextField label="Written as" placeholder="%d%m%Y" value={format} onChange={change} />;
  }
  if (role !== 'sex' || !(categories || samples.some((value) => /^\d/.test(String(value))))) return null;
  const codes = Object.fromEntries(SEXES.map((label) => [label, codeFor(draft, heading, label)]));
  return SEXES.map((label) => (
    <TextField
      key={label}
      label={`Code for ${label.toLowerCase()}`}
      value={codes[label]}
      onChange={(code) => onChange(withSexCodes(draft, field, { ...codes, [label]: code }))}
    />
  ));
}

export function FieldRow(props: FieldProps) {
  const { field, draft, onChange } = props;
  const { heading, type, inferred, samples } = field;
  return (
    <li>
      <div>
        <strong>{heading}</strong>{' '}
        <small>
          {TYPES[type] ?? type}
          {inferred && ', inferred'}
        </small>
        <p class="samples">
          {samples.map((value) => (
            <code key={String(value)}>{plainText(value)}</code>
          ))}
        </p>
      </div>
      <div class="filters">
        <RoleDetails {...props} />
        <Select
          label={`Role of ${heading}`}
          options={ROLE_OPTIONS}
          value={roleOf(draft, heading)}
          onChange={(role) => onChange(withRole(draft, heading, role))}
        />
      </div>
    </li>
  );
}
