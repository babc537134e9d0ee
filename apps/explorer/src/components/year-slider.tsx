import { useId } from 'preact/hooks';

interface SliderProps {
  years: readonly number[];
  /** Undefined for all the years together. */
  year: number | undefined;
  /** Whether a last stop stands for all the years together. */
  offersAll?: boolean;
  onChange(year: string | undefined): void;
}

export function YearSlider({ years, year, offersAll, onChange }: SliderProps) {
  const id = useId();
  if (years.length < 2) return null;
  const last = offersAll ? years.length : years.length - 1;
  const at = year !== undefined && years.includes(year) ? years.indexOf(year) : last;
  const text = String(years[at] ?? 'Together');
  return (
    <div class="year-slider">
      <label for={id}>Map’s year</label>
      <input
        id={id}
        type="range"
        min={0}
        max={last}
        value={at}
        aria-valuetext={text}
        onInput={(event) => onChange(years[event.currentTarget.valueAsNumber]?.toString())}
      />
      <output for={id}>{text}</output>
    </div>
  );
}
