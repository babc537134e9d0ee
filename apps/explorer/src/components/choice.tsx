import { useEffect, useId, useState } from 'preact/hooks';
import { plainText, type Value } from '../text/format';
import { Icon, type IconName } from './icon';

export interface Option {
  value: string;
  label: string;
  /** Shown beside the label. */
  code?: string;
  icon?: IconName;
  /** A heading above it in a list. */
  group?: string;
}

interface ChoiceProps {
  label: string;
  options: readonly Option[];
  value: string;
  onChange(value: string): void;
}

export const toOptions = (choices: readonly { value: Value; label: string | null }[]): Option[] =>
  choices.map(({ value, label }) => ({
    value: String(value),
    label: label ?? plainText(value),
    code: label === null || label === String(value) || typeof value === 'boolean' ? undefined : String(value),
  }));

/** A value that a link names stays on show, even when it is no longer offered. */
export const including = (options: readonly Option[], values: readonly string[]): Option[] => [
  ...options,
  ...values
    .filter((value) => !options.some((option) => option.value === value))
    .map((value) => ({ value, label: value })),
];

export function Select({ label, options, value, onChange }: ChoiceProps) {
  const id = useId();
  const all = including(options, [value]);
  const optionsIn = (group?: string) =>
    all
      .filter((option) => option.group === group)
      .map((option) => (
        <option key={option.value} value={option.value}>
          {option.label}
        </option>
      ));
  const groups = new Set(all.flatMap((option) => option.group ?? []));
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select id={id} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
        {optionsIn(undefined)}
        {[...groups].map((group) => (
          <optgroup key={group} label={group}>
            {optionsIn(group)}
          </optgroup>
        ))}
      </select>
    </div>
  );
}

/** A few options side by side. They are radio buttons, so the arrow keys work. */
export function Segments({ label, options, value, onChange }: ChoiceProps) {
  const name = useId();
  return (
    <div class="segments" role="radiogroup" aria-label={label}>
      {options.map((option) => (
        <label key={option.value}>
          <input type="radio" name={name} checked={option.value === value} onChange={() => onChange(option.value)} />
          {option.icon && <Icon name={option.icon} />}
          {option.label}
        </label>
      ))}
    </div>
  );
}

export function Checkbox({
  label,
  checked,
  onChange,
}: {
  label: string;
  checked: boolean;
  onChange(checked: boolean): void;
}) {
  return (
    <label class="checkbox">
      <input type="checkbox" checked={checked} onChange={(event) => onChange(event.currentTarget.checked)} />
      {label}
    </label>
  );
}

interface TextFieldProps {
  label: string;
  value: string;
  placeholder?: string;
  onChange(value: string): void;
}

/** What is being typed outlasts a redraw, and counts once the field is left or Enter is pressed. */
export function TextField({ label, value, placeholder, onChange }: TextFieldProps) {
  const [typed, setTyped] = useState(value);
  useEffect(() => setTyped(value), [value]);
  return (
    <label class="field">
      <span>{label}</span>
      <input
        value={typed}
        placeholder={placeholder}
        onInput={(event) => setTyped(event.currentTarget.value)}
        onChange={(event) => onChange(event.currentTarget.value.trim())}
      />
    </label>
  );
}
