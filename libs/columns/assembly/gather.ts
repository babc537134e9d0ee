// `target[i] = source[indexes[i]]`. Each width has a loop of its own, without a branch for each row.

/** Up to this many bytes are looked up 16 rows at a time. */
const MAX_SWIZZLED: usize = 128;

function swizzleBytes(source: usize, length: usize, indexes: usize, target: usize, rows: usize): void {
  for (let first: usize = 0; first < length; first += 16) {
    const entries = v128.load(source + first);
    const firsts = i8x16.splat(<i8>first);
    const earlier = i8x16.splat(first ? -1 : 0);
    for (let row: usize = 0; row < rows; row += 16) {
      const found = i8x16.swizzle(entries, i8x16.sub(v128.load(indexes + row), firsts));
      v128.store(target + row, v128.or(v128.and(v128.load(target + row), earlier), found));
    }
  }
}

// @inline
function gatherAs<Element, Index>(source: usize, indexes: usize, target: usize, rows: usize): void {
  for (const end = target + rows * sizeof<Element>(); target < end; target += sizeof<Element>()) {
    store<Element>(target, load<Element>(source + <usize>load<Index>(indexes) * sizeof<Element>()));
    indexes += sizeof<Index>();
  }
}

// @inline
function gatherBy<Element>(source: usize, indexes: usize, indexWidth: usize, target: usize, rows: usize): void {
  if (indexWidth == 1) gatherAs<Element, u8>(source, indexes, target, rows);
  else if (indexWidth == 2) gatherAs<Element, u16>(source, indexes, target, rows);
  else gatherAs<Element, u32>(source, indexes, target, rows);
}

/** The elements of `source` and of `target` have one width. */
export function gather(
  source: usize,
  indexes: usize,
  target: usize,
  length: usize,
  width: usize,
  indexWidth: usize,
  rows: usize,
): void {
  if (width == 1 && indexWidth == 1 && length <= MAX_SWIZZLED) swizzleBytes(source, length, indexes, target, rows);
  else if (width == 1) gatherBy<u8>(source, indexes, indexWidth, target, rows);
  else if (width == 2) gatherBy<u16>(source, indexes, indexWidth, target, rows);
  else if (width == 4) gatherBy<u32>(source, indexes, indexWidth, target, rows);
  else gatherBy<u64>(source, indexes, indexWidth, target, rows);
}
