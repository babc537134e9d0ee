import { MINUS, POINT, ZERO } from './bytes';

/** More digits could overflow 64 bits. */
const MAX_DIGITS: usize = 18;
const MAX_EXACT: i64 = 1 << 53;
const POWERS_OF_TEN = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18,
]);

/** The eight bytes at `at` as a number, or -1 unless all are digits. */
// @inline
function eightDigits(at: usize): i32 {
  const digits = i16x8.sub(v128.load8x8_u(at), i16x8.splat(ZERO));
  if (v128.any_true(i16x8.gt_u(digits, i16x8.splat(9)))) return -1;
  const pairs = i32x4.dot_i16x8_s(digits, i16x8(10, 1, 10, 1, 10, 1, 10, 1));
  const fours = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_u(pairs, pairs), i16x8(100, 1, 100, 1, 0, 0, 0, 0));
  return i32x4.extract_lane(fours, 0) * 10000 + i32x4.extract_lane(fours, 1);
}

/**
 * Digits with an optional minus and point, or NaN. The digits and the power of ten are both exact doubles,
 * so their quotient is rounded once, as a full parser's result is.
 */
// @inline
export function parseDecimal(start: usize, end: usize): f64 {
  const negative = start < end && load<u8>(start) == MINUS;
  const first = start + <usize>negative;
  let digits: i64 = 0;
  let point = end;
  for (let at = first; at < end; at++) {
    const digit = <u32>load<u8>(at) - ZERO;
    if (digit <= 9) digits = digits * 10 + digit;
    else if (load<u8>(at) == POINT && point == end) {
      point = at;
      const eight = end - at > 8 ? eightDigits(at + 1) : -1;
      if (eight < 0) continue;
      digits = digits * 100000000 + eight;
      at += 8;
    } else return NaN;
  }
  const decimals = point < end ? end - point - 1 : 0;
  const count = point - first + decimals;
  if (count == 0 || count > MAX_DIGITS || digits > MAX_EXACT) return NaN;
  const size = <f64>digits / load<f64>(POWERS_OF_TEN + decimals * 8);
  return negative ? -size : size;
}
