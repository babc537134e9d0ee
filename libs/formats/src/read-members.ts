import { Blake3Hasher } from '@napi-rs/blake-hash';
import { Refusal } from '@vitalstream/errors';
import { bufferOver, type ByteSource } from '@vitalstream/scanner';
import { hasSampleMark } from '@vitalstream/values';
import { inMemory, prepend, rangeOf, take, watch } from './bytes';
import { isJobPart } from './containers/names';
import { explainFinerPopulation } from './finer-population';
import { FirstPass } from './first-pass';
import { about, type FoundTable, type PassedOver, quoted, Walk } from './found';
import { headingsOf } from './headings';
import { LIMITS } from './limits';
import { ownMemberOf } from './own/own-member';
import { Scouts } from './scouts';
import { screen } from './screen';
import { explainStatisticalName } from './statistical-files';
import type { Member, RandomAccess, ReadOptions } from './types';
import { findIn } from './walk';

const MAX_NAMED = 10;
const TOO_MANY_TABLES = `It holds more than ${LIMITS.tables} tables, which is the limit. Unpack it, or pack fewer in each file.`;
/** Small tables have keys, and the real ones are below this size. One look at so much then sees them whole. */
const SMALL_TABLE_BYTES = 8 * 2 ** 20;

export const findAll = (file: RandomAccess, { tables }: Pick<ReadOptions, 'tables'>) =>
  findIn({ path: '', source: rangeOf(file), depth: 0, file }, new Walk(tables, file.size));

async function memberOf(
  found: FoundTable,
  readAgain: () => Promise<ByteSource>,
  fileName: string,
  options: ReadOptions,
): Promise<Member | PassedOver> {
  const { path, table, layout, fields, firstLine } = found;
  if (layout.claim && options.describe)
    return ownMemberOf(found, readAgain, options.describe, (own) => memberOf(own, readAgain, fileName, options));
  const peekBytes = table.key ? SMALL_TABLE_BYTES : LIMITS.headBytes;
  const start = await take(found.body, peekBytes);
  const isAll = start.length < peekBytes;
  const passedOver = start.length < LIMITS.headBytes && screen(found, start);
  if (passedOver) return passedOver;

  const pass = new FirstPass(found, options.conventions);
  if (pass.needsAll) await pass.readAll(isAll ? rangeOf(inMemory(start)) : await readAgain());
  else pass.glanceAt(start);
  const why = pass.explainTotals() ?? explainFinerPopulation(found, start);
  if (why) return { path, why, nearness: Object.keys(fields).length, isUnknownTable: true };
  const notices = pass.checkRepeats();
  const conventions = pass.findConventions(fileName);
  const codePage = (await pass.findCodePage()) ?? found.codePage;
  if (codePage) {
    options.warn(
      about(path, `The text is not UTF-8, and was read as ${codePage}. If accents look wrong, save it as UTF-8.`),
    );
  }

  const hasher = new Blake3Hasher().update(bufferOver(found.above));
  const dialect = { ...found.dialect, ...(codePage && { codePage }) };
  if (dialect.kind === 'delimited') dialect.headings = headingsOf(found, dialect.header);
  return {
    name: path,
    sample: hasSampleMark(bufferOver(found.above).toString('latin1')) || undefined,
    reading: { table: table.name, spec: table.spec, layout: layout.id, dialect, fields, conventions },
    notices,
    firstLine,
    body: watch(prepend(start, found.body), (bytes) => hasher.update(bufferOver(bytes))),
    checksum: () => hasher.digest('hex'),
  };
}

/** The same rows once more for each further table that they fill. What is to be said of the text has been said. */
async function* extraMembersOf(...[found, readAgain, fileName, options]: Parameters<typeof memberOf>) {
  for (const match of found.extras ?? []) {
    const again = { ...found, ...match, body: await readAgain() };
    const member = await memberOf(again, readAgain, fileName, { ...options, warn: () => {} });
    if ('why' in member) options.warn(about(found.path, `${match.table.name} was not filled. ${member.why}`));
    else yield { ...member, extra: true };
  }
}

/** Why a file with no table is refused: for the sake of the member that came nearest. */
function refusalOf(passedOver: PassedOver[], name: string): Refusal {
  const rank = ({ nearness = -1, quiet }: PassedOver) => (quiet ? -2 : nearness);
  const [nearest] = passedOver.toSorted((a, b) => rank(b) - rank(a));
  if (!nearest) return new Refusal('The archive is empty, or holds only documentation. Pack the data files in it.');
  const why = explainStatisticalName(nearest.path || name) ?? nearest.why;
  const isUnknown = passedOver.some(({ isUnknownTable, quiet }) => isUnknownTable && !quiet);
  return new Refusal(
    `${nearest.path ? 'No member holds a known table. ' : ''}${about(nearest.path, why)}`,
    isUnknown ? 'unknown-table' : nearest.isEmpty ? 'empty' : undefined,
  );
}

function warnOf(passedOver: PassedOver[], { warn }: ReadOptions): void {
  const heard = passedOver
    .filter(({ path, quiet, isEmpty }) => !quiet && !(isEmpty && isJobPart(path)))
    .sort((a, b) => (b.nearness ?? 0) - (a.nearness ?? 0));
  for (const { path, why } of heard.slice(0, MAX_NAMED)) warn(`${quoted(path)} was not loaded. ${why}`);
  if (heard.length > MAX_NAMED)
    warn(`${heard.length - MAX_NAMED} more members hold no known table, and were not loaded.`);
}

async function* membersOf(file: RandomAccess, name: string, options: ReadOptions): AsyncGenerator<Member> {
  const scouts = new Scouts(() => findAll(file, options));
  const passedOver: PassedOver[] = [];
  let place = 0;
  try {
    for await (const found of findAll(file, options)) {
      place++;
      const readAgain = () => scouts.bodyAt(place);
      const outcome = 'why' in found ? found : await memberOf(found, readAgain, name, options);
      if ('why' in outcome) passedOver.push(outcome);
      else if (place - passedOver.length > LIMITS.tables) throw new Refusal(TOO_MANY_TABLES, 'over-limit');
      else {
        yield outcome;
        yield* extraMembersOf(found as FoundTable, readAgain, name, options);
      }
      const warnings = 'why' in found ? [] : (found.warnings?.() ?? []);
      for (const warning of warnings) if (warning) options.warn(about(found.path, warning));
    }
  } finally {
    await scouts.close();
  }
  if (passedOver.length === place) throw refusalOf(passedOver, name);
  warnOf(passedOver, options);
}

/**
 * Works out from its content what a file is, and yields each table in it. It throws a `Refusal`, as a member's body
 * may, until the very end: an archive's damage can show after its last member. `name` serves only in messages.
 */
export async function* readMembers(file: RandomAccess, name: string, options: ReadOptions): AsyncGenerator<Member> {
  // Decoders report a failed read as damage. The caller gets the failure itself, which may be worth a retry.
  let failure: unknown;
  const read = (into: Uint8Array, position: number) =>
    file.read(into, position).catch((error: unknown) => Promise.reject((failure ??= error)));
  const rethrow = (error: unknown) => {
    throw failure ?? error;
  };
  try {
    for await (const member of membersOf({ size: file.size, read }, name, options)) {
      yield { ...member, body: { read: (into) => member.body.read(into).catch(rethrow) } };
    }
  } catch (error) {
    rethrow(error);
  }
}
