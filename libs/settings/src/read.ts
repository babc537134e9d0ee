import path from 'node:path';
import { Invalid } from '@vitalstream/errors';
import { type SettingName, type Settings, settingsSchema } from './schema';

export const SETTING_NAMES = Object.keys(settingsSchema.shape) as SettingName[];

export const flagOf = (name: SettingName) => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
export const variableOf = (name: SettingName) => `VITALSTREAM_${name.replace(/[A-Z]/g, '_$&').toUpperCase()}`;
/** How a message names a setting. */
export const labelOf = (name: SettingName) => `${flagOf(name)} (${variableOf(name)})`;

export const isCluster = (settings: Settings) => settings.kafkaBrokers !== undefined;
export const isLoopback = (host: string) => /^(localhost|127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);

function checkTogether(settings: Settings): void {
  const servers = `${variableOf('kafkaBrokers')} and ${variableOf('cassandraHosts')}`;
  if (!settings.kafkaBrokers !== !settings.cassandraHosts) throw new Invalid(`Set both of ${servers}, or neither.`);
  if (settings.only && !isCluster(settings)) throw new Invalid(`--only runs one service of a cluster: set ${servers}.`);
  const restriction = settings.access === 'token' ? 'access' : settings.minCell && 'minCell';
  if (restriction && settings.token === undefined) {
    throw new Invalid(`${labelOf(restriction)} restricts callers without the token, so set ${labelOf('token')} too.`);
  }
  if (settings.demo && isCluster(settings)) throw new Invalid(`A demo runs in one process: unset ${servers}.`);
}

/** Validates the settings, once, at the start. A flag wins over its variable, and an empty variable is unset. */
export function readSettings(flags: Record<string, unknown>, environment = process.env): Settings {
  const given = SETTING_NAMES.map((name) => [name, flags[name] ?? (environment[variableOf(name)] || undefined)]);
  const parsed = settingsSchema.safeParse(Object.fromEntries(given));
  if (!parsed.success) {
    const faults = parsed.error.issues.map(({ path: [name], message }) => {
      return `${labelOf(name as SettingName)}: ${message}`;
    });
    throw new Invalid(faults.join('\n'));
  }
  if (parsed.data.demo && parsed.data.bucket) throw new Invalid('A demo takes no files, so it has no --bucket.');
  const data = path.resolve(parsed.data.data ?? 'data', parsed.data.demo ? 'demo' : '');
  const bucket = parsed.data.bucket ?? path.join(data, 'bucket');
  const settings = { ...parsed.data, data, bucket: bucket.startsWith('s3://') ? bucket : path.resolve(bucket) };
  checkTogether(settings);
  return settings;
}
