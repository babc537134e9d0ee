import { useEffect, useId, useState } from 'preact/hooks';
import { type Cause, useCauses } from '../api/use-causes';
import { VIEW } from '../state/address';
import { learnLabels, useLabels } from '../state/labels';
import { changeQuery, route } from '../state/route';
import { useStore } from '../state/store';
import { Icon } from './icon';
import { Code } from './page';

const MAX_LISTED = 30;
const CODES = /^[a-z]\d\d(\.?\d)?(\s*[-,]\s*[a-z]\d\d(\.?\d)?)*$/i;
const PREFIXES: Record<string, string> = { any_cause: 'Listed: ', also_cause: 'Also listed: ' };

const bare = (codes: string) => codes.replaceAll('.', '').toUpperCase();

/** Codes that no entry stands for can still be asked about. S and T codes are never an underlying cause. */
function typedCodes(text: string, found: readonly Cause[]): Cause[] {
  const codes = text.replaceAll(' ', '').toUpperCase();
  if (!CODES.test(codes) || found.some(({ value }) => bare(value) === bare(codes))) return [];
  return [{ kind: 'code', column: /^[ST]/.test(codes) ? 'any_cause' : 'cause', value: codes, title: codes, codes }];
}

interface ChipProps {
  /** Its key in the address, which ends in ! for an exclusion. */
  parameter: string;
  value: string;
  canExclude: boolean;
}

function Chip({ parameter, value, canExclude }: ChipProps) {
  const name = parameter.replace('!', '');
  const isExcluded = parameter !== name;
  const { causes } = useCauses(value.replaceAll('.', '').replaceAll(',', ' '), true);
  const cause = causes.find((candidate) => bare(candidate.value) === bare(value));
  useEffect(() => {
    if (cause) learnLabels('', name, [{ value, label: cause.title }]);
  }, [cause?.title]);
  const label = useLabels('')({ name }, value);

  const others = (key: string) => route.value.query.getAll(key).filter((other) => other && other !== value);
  const opposite = isExcluded ? name : `${name}!`;
  const turn = () => changeQuery({ [parameter]: others(parameter), [opposite]: [...others(opposite), value] });
  const verb = isExcluded ? 'Keep only' : 'Leave out';
  return (
    <li class="chip">
      <span>
        {isExcluded && <b>Without: </b>}
        {PREFIXES[name]}
        {label}
        <Code code={label === value ? undefined : (cause?.codes ?? value)} />
      </span>
      {canExclude && (
        <button class="quiet" aria-label={`${verb} ${label}`} title={`${verb} this cause`} onClick={turn}>
          {isExcluded ? '=' : '≠'}
        </button>
      )}
      <button
        class="quiet"
        aria-label={`Remove ${label}`}
        onClick={() => changeQuery({ [parameter]: others(parameter) })}
      >
        <Icon name="close" />
      </button>
    </li>
  );
}

/** The causes that the address names. `keys` are those of its keys that the question reads. */
export function ChosenCauses({ keys, canExclude = false }: { keys: readonly string[]; canExclude?: boolean }) {
  const chosen = [...useStore(route).query].filter(([key, value]) => value && keys.includes(key));
  if (chosen.length === 0) return null;
  return (
    <ul class="chips" aria-label="Chosen causes">
      {chosen.map(([key, value]) => (
        <Chip key={`${key} ${value}`} parameter={key} value={value} canExclude={canExclude} />
      ))}
    </ul>
  );
}

/** Finds a cause by a word or a code, and adds it to the address. `filters` are the names that the question takes. */
export function CauseSearch({ filters }: { filters: readonly string[] }) {
  const [text, setText] = useState('');
  const [active, setActive] = useState(0);
  const id = useId();
  const { causes, stale } = useCauses(text, filters.includes('cause'));
  const all = [...typedCodes(text, causes), ...causes];
  const listed = all.filter(({ column }) => filters.includes(column)).slice(0, MAX_LISTED);
  const isOpen = text.trim().length > 1 && (!stale || listed.length > 0);
  useEffect(() => document.getElementById(`${id}-${active}`)?.scrollIntoView({ block: 'nearest' }), [active]);

  const type = (next: string) => {
    setText(next);
    setActive(0);
  };
  const choose = ({ column, value, title }: Cause) => {
    learnLabels('', column, [{ value, label: title }]);
    const values = new Set([...route.value.query.getAll(column).filter(Boolean), value]);
    changeQuery({ [column]: [...values], [`${VIEW}page`]: undefined });
    type('');
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) setActive(Math.max(0, Math.min(listed.length - 1, active + step)));
    else if (event.key === 'Enter' && listed[active] && !stale) choose(listed[active]);
    else if (event.key === 'Escape') type('');
    else return;
    event.preventDefault();
  };

  return (
    <div class="field cause-search">
      <label for={id}>Cause of death</label>
      <input
        id={id}
        role="combobox"
        autocomplete="off"
        aria-autocomplete="list"
        aria-expanded={isOpen && listed.length > 0}
        aria-controls={`${id}-list`}
        aria-activedescendant={isOpen && listed[active] ? `${id}-${active}` : undefined}
        placeholder="Type fentanyl, lung or X42"
        value={text}
        onInput={(event) => type(event.currentTarget.value)}
        onKeyDown={onKeyDown}
        onBlur={() => type('')}
      />
      {isOpen && listed.length === 0 && (
        <p class="picker-panel muted" role="status">
          {all.some(({ column }) => column === 'any_cause')
            ? 'That is never an underlying cause, and these files list no other causes.'
            : 'No cause has these words. Try fewer, or an ICD-10 code.'}
        </p>
      )}
      {isOpen && listed.length > 0 && (
        // The field keeps the focus, as it would close the list on losing it.
        <ul
          class="picker-panel"
          id={`${id}-list`}
          role="listbox"
          aria-label="Causes"
          aria-busy={stale}
          onMouseDown={(event) => event.preventDefault()}
        >
          {listed.map((cause, index) => (
            <li
              key={index}
              id={`${id}-${index}`}
              role="option"
              aria-selected={index === active}
              onClick={() => choose(cause)}
            >
              {cause.title}
              <Code code={cause.codes === cause.title ? undefined : cause.codes} />
              {cause.column === 'any_cause' && <small> anywhere on the certificate</small>}
            </li>
          ))}
        </ul>
      )}
    </div>
  );
}
