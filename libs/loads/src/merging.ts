// A question pays for each segment that it reads, so the rows of small loads that stand side by side are copied into
// merged segments. The loads keep their own rows too, and a merged segment serves only while all of its loads count.
import { loadsIn, type Manifest, type MergedSegment, type PublishedLoad, sharedStart } from '@vitalstream/results';

const MAX_ROWS = 1 << 20;
/** A larger load is a good segment as it is. */
const MAX_LOAD_ROWS = 1 << 16;
/** How many pieces of like size stand side by side before they are merged. */
const PIECES_PER_MERGE = 8;

/** Loads that stand side by side: a single one, or some whose rows are those of `merged` from `start` on. */
export interface Piece {
  sources: PublishedLoad[];
  rows: number;
  merged?: MergedSegment;
  start?: number;
}

const rowsOf = (parts: readonly { rows: number }[]) => parts.reduce((total, { rows }) => total + rows, 0);
const single = (source: PublishedLoad): Piece => ({ sources: [source], rows: source.rows });

/** A table's loads as a manifest's merged segments, and the single loads between them. */
export function piecesOf(sources: readonly PublishedLoad[], merged: readonly MergedSegment[] = []): Piece[] {
  const byFirst = new Map(merged.map((segment) => [segment.first, segment]));
  const pieces: Piece[] = [];
  for (let at = 0; at < sources.length; at += pieces[pieces.length - 1].sources.length) {
    const segment = byFirst.get(sources[at].load);
    pieces.push(
      segment
        ? { sources: sources.slice(at, at + segment.loads), rows: segment.rows, merged: segment, start: 0 }
        : single(sources[at]),
    );
  }
  return pieces;
}

/** The loads `after` a change, as the longest stretches of the pieces `before` it. */
export function piecesAfter(before: readonly Piece[], after: readonly PublishedLoad[]): Piece[] {
  const untouched: Piece[] = [];
  let at = 0;
  for (const piece of before) {
    const sources = after.slice(at, at + piece.sources.length);
    if (sharedStart(piece.sources, sources) < piece.sources.length) break;
    untouched.push({ ...piece, sources });
    at += sources.length;
  }
  return [...untouched, ...stretchesOf(before.slice(untouched.length), after.slice(at))];
}

function stretchesOf(before: readonly Piece[], after: readonly PublishedLoad[]): Piece[] {
  const places = new Map<string, { merged: MergedSegment; start: number; at: number }>();
  for (const { merged, sources } of before) {
    let start = 0;
    if (merged)
      sources.forEach(({ load, rows }, at) => places.set(load, { merged, start: (start += rows) - rows, at }));
  }
  const pieces: Piece[] = [];
  let lastPlace: ReturnType<typeof places.get>;
  for (const source of after) {
    const place = places.get(source.load);
    if (place && place.merged === lastPlace?.merged && place.at === lastPlace.at + 1) {
      pieces[pieces.length - 1].sources.push(source);
      pieces[pieces.length - 1].rows += source.rows;
    } else pieces.push({ ...single(source), merged: place?.merged, start: place?.start });
    lastPlace = place;
  }
  return pieces;
}

export const isWhole = ({ merged, sources }: Piece) => merged?.loads === sources.length;

/** Those of a manifest's merged segments that still serve among these loads. */
export function intactSegments(manifest: Manifest, sources: readonly PublishedLoad[]): MergedSegment[] {
  return [...new Set(sources.map(({ table }) => table))]
    .flatMap((table) =>
      piecesAfter(piecesOf(loadsIn(manifest.sources, table), manifest.merged), loadsIn(sources, table)),
    )
    .flatMap((piece) => (isWhole(piece) ? (piece.merged ?? []) : []));
}

/**
 * The groups of pieces that are to be one segment each. Pieces are merged once the first of them is no larger than the
 * rest, so a row is copied a few times in all. What is left of a segment that has lost a load is joined again.
 */
export function planMerges(pieces: readonly Piece[]): Piece[][] {
  const groups: { rows: number; pieces: Piece[] }[] = [];
  let runStart = 0;
  for (const piece of pieces) {
    const last = groups.at(-1);
    const lastPiece = last?.pieces.at(-1);
    const isLarge = piece.merged ? piece.rows > MAX_ROWS / 2 : piece.rows > MAX_LOAD_ROWS;
    if (lastPiece?.sources[0].spec !== piece.sources[0].spec) runStart = groups.length;
    if (last && piece.merged && piece.merged === lastPiece?.merged && last.rows + piece.rows <= MAX_ROWS) {
      last.pieces.push(piece);
      last.rows += piece.rows;
    } else groups.push({ rows: piece.rows, pieces: [piece] });
    if (isLarge) runStart = groups.length;
    while (groups.length - runStart >= PIECES_PER_MERGE) {
      const top = groups.slice(-PIECES_PER_MERGE);
      const rows = rowsOf(top);
      if (rows > MAX_ROWS || top[0].rows > rows / 2) break;
      groups.splice(-PIECES_PER_MERGE, Infinity, { rows, pieces: top.flatMap((group) => group.pieces) });
    }
  }
  return groups.map((group) => group.pieces);
}
