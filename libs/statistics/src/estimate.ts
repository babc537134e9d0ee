/** An estimate with its 95% interval. */
export interface Estimate {
  value: number;
  lower: number;
  upper: number;
}

/** An estimate whose interval is null where the data leave no degrees of freedom. */
export interface LooseEstimate {
  value: number;
  lower: number | null;
  upper: number | null;
}

export const plusOrMinus = (value: number, margin: number): Estimate => ({
  value,
  lower: value - margin,
  upper: value + margin,
});
