import { useEffect, useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { formatNumber } from '../text/format';
import { including, type Option } from './choice';
import { Code } from './page';

const MAX_LISTED = 250;
const SEARCH_FROM = 9;
const SCREEN_EDGE = 12;

interface PickerProps {
  label: string;
  options: readonly Option[];
  values: readonly string[];
  /** What choosing nothing means. */
  whenEmpty: string;
  atLeast?: number;
  startOpen?: boolean;
  onChange(values: string[]): void;
}

function Panel({ label, options, values, atLeast = 0, onChange }: PickerProps) {
  const [search, setSearch] = useState('');
  // In a long list, what was chosen when it opened comes first. Rows do not move while they are being ticked.
  const [pinned] = useState(new Set(values));
  const panel = useRef<HTMLDivElement>(null);
  const long = options.length >= SEARCH_FROM;

  useLayoutEffect(() => {
    if (!panel.current) return;
    const overhang = panel.current.getBoundingClientRect().right - document.documentElement.clientWidth + SCREEN_EDGE;
    panel.current.style.left = `${Math.min(0, -overhang)}px`;
    panel.current.querySelector('input')?.focus();
  }, []);

  const wanted = search.trim().toLowerCase();
  const matches = options
    .filter((option) => `${option.label} ${option.value}`.toLowerCase().includes(wanted))
    .sort((a, b) => (long ? Number(pinned.has(b.value)) - Number(pinned.has(a.value)) : 0));
  const toggle = (value: string) =>
    onChange(values.includes(value) ? values.filter((other) => other !== value) : [...values, value]);

  return (
    <div class="picker-panel" role="group" aria-label={label} ref={panel}>
      {long && (
        <input
          type="search"
          aria-label={`Search in ${label}`}
          placeholder="Search"
          value={search}
          onInput={(event) => setSearch(event.currentTarget.value)}
        />
      )}
      <div class="picker-options">
        {matches.slice(0, MAX_LISTED).map(({ value, label, code }) => (
          <label key={value} class="checkbox">
            <input
              type="checkbox"
              checked={values.includes(value)}
              disabled={values.includes(value) && values.length <= atLeast}
              onChange={() => toggle(value)}
            />
            <span>
              {label}
              <Code code={code} />
            </span>
          </label>
        ))}
      </div>
      {matches.length === 0 && <small>Nothing to choose from.</small>}
      {matches.length > MAX_LISTED && (
        <small>Search to see the other {formatNumber(matches.length - MAX_LISTED)}.</small>
      )}
      {atLeast > 0 ? (
        <small>Choose at least {atLeast}.</small>
      ) : (
        <button type="button" onClick={() => onChange([])}>
          Clear
        </button>
      )}
    </div>
  );
}

/** Chooses any number of values from a list that can be searched. */
export function Picker(props: PickerProps) {
  const { label, values, whenEmpty, startOpen = false } = props;
  const [open, setOpen] = useState(startOpen);
  const root = useRef<HTMLDivElement>(null);
  const id = useId();
  const options = including(props.options, values);

  useEffect(() => {
    if (!open) return;
    const listening = new AbortController();
    const closeIfOutside = ({ target }: Event) => root.current?.contains(target as Node) || setOpen(false);
    for (const type of ['pointerdown', 'keyup']) document.addEventListener(type, closeIfOutside, listening);
    return () => listening.abort();
  }, [open]);

  const closeOnEscape = (event: KeyboardEvent) => {
    if (event.key !== 'Escape') return;
    setOpen(false);
    root.current?.querySelector('button')?.focus();
  };

  const chosen = values.map((value) => options.find((option) => option.value === value)?.label);
  return (
    <div class="field picker" ref={root} onKeyDown={closeOnEscape}>
      <span id={`${id}-label`}>{label}</span>
      <button
        type="button"
        id={id}
        class={values.length ? 'chosen' : undefined}
        aria-labelledby={`${id}-label ${id}`}
        aria-expanded={open}
        onClick={() => setOpen(!open)}
      >
        <span>{chosen.join(', ') || whenEmpty}</span>
        {values.length > 2 && <b>{values.length}</b>}
      </button>
      {open && <Panel {...props} options={options} />}
    </div>
  );
}
