import { rangeOf } from '../text/years';
import { Select, TextField } from './choice';

interface RangeProps {
  label: string;
  values: readonly string[];
  /** With these, the ends are chosen and not typed. */
  years?: readonly number[];
  placeholder?: string;
  onChange(values: string[]): void;
}

/** A filter on numbers or dates, by its two ends. A list of several, which an address may hold, is edited as text. */
export function RangeFilter({ label, values, years, placeholder = 'Any', onChange }: RangeProps) {
  if (values.length > 1 || /,|null/.test(values[0] ?? ''))
    return <TextField label={label} value={values.join(',')} onChange={(text) => onChange(text.split(','))} />;

  const [first, last] = rangeOf(values[0] ?? '');
  const change = (from: string, to: string) => onChange(from === to ? [from] : [`${from}..${to}`]);
  const options = (open: string) => [
    { value: '', label: open },
    ...(years ?? []).map((year) => ({ value: String(year), label: String(year) })),
  ];
  // Choosing one end beyond the other moves both.
  const setFirst = (from: string) => change(from, years && last && from > last ? from : last);
  const setLast = (to: string) => change(years && to && first > to ? to : first, to);
  return (
    <div class="range">
      {years ? (
        <>
          <Select label={`${label} from`} options={options('First')} value={first} onChange={setFirst} />
          <Select label={`${label} to`} options={options('Last')} value={last} onChange={setLast} />
        </>
      ) : (
        <>
          <TextField label={`${label} from`} placeholder={placeholder} value={first} onChange={setFirst} />
          <TextField label={`${label} to`} placeholder={placeholder} value={last} onChange={setLast} />
        </>
      )}
    </div>
  );
}
