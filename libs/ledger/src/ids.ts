import { createHash, randomBytes } from 'node:crypto';
import { isCluster, type Settings } from '@vitalstream/settings';

export const newId = () => randomBytes(8).toString('hex');

export const shortHash = (text: string) => createHash('sha256').update(text).digest('base64url').slice(0, 22);

/** Who holds a lease. A data folder has one writer, so after a restart it need not wait for its own to run out. */
export const ownerId = (settings: Settings) => (isCluster(settings) ? newId() : 'embedded');
