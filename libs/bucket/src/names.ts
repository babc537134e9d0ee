import { Invalid } from '@vitalstream/errors';
import { log } from '@vitalstream/telemetry';

// S3 allows 1,024 bytes, its prefix included; most file systems allow 255 between slashes.
const NAME_BYTES = 768;
const PART_BYTES = 255;

/** What browsers, office programs, archivers and copy tools write on their way to the real file. */
const TEMPORARY =
  /^\.|^~\$|^(__MACOSX|Thumbs\.db|desktop\.ini)$|\.(part|partial|filepart|crdownload|opdownload|download|!qB|!ut|tmp)$|~$/i;

/** With `--temp-dir`, rsync leaves out its leading dot: `deaths.csv.aB3xYz`. A word or a number is no such ending. */
const RANDOM_ENDING = /\.\w{2,7}\.(?=.*[a-z])(?=.+[A-Z])[a-zA-Z\d]{6}$/;

/** What Spark and Hadoop write beside the parts of a table. */
const JOB_MARKER = /^_(SUCCESS|temporary|(common_|spark_)?metadata|(started|committed)_\w+)$/;

export const isTemporary = (name: string) =>
  name.split('/').some((part) => TEMPORARY.test(part) || RANDOM_ENDING.test(part) || JOB_MARKER.test(part));

function faultOf(name: string): string | undefined {
  const parts = name.split('/');
  if (/[\p{Cc}\p{Cs}\\]/u.test(name)) return 'it holds a control character or a backslash';
  if (parts.some((part) => /^\.{0,2}$/.test(part))) return 'no part between slashes may be empty, "." or ".."';
  if (Buffer.byteLength(name) > NAME_BYTES || parts.some((part) => Buffer.byteLength(part) > PART_BYTES)) {
    return `it is too long (at most ${NAME_BYTES} bytes, and ${PART_BYTES} between slashes)`;
  }
  if (isTemporary(name))
    return 'it looks temporary (such as .name, ~$name, name.part or _SUCCESS), so it would be ignored';
  return undefined;
}

/** Throws `Invalid` unless an object may have this name. */
export function checkName(name: string): void {
  const fault = faultOf(name);
  if (fault) throw new Invalid(`${JSON.stringify(name.slice(0, 100))} cannot be a file's name: ${fault}.`);
}

/** Decides which names a listing shows, and says once why a file that someone meant to load is left out. */
export class NameFilter {
  private readonly reported = new Set<string>();

  admits(name: string): boolean {
    if (isTemporary(name)) return false;
    const fault = faultOf(name);
    if (fault) this.report(name, fault);
    return !fault;
  }

  report(name: string, reason: string): void {
    if (this.reported.has(name)) return;
    this.reported.add(name);
    log.warn({ file: name, reason }, 'Ignoring a name in the bucket');
  }
}
