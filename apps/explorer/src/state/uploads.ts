import { ApiError, putFile } from '../api/client';
import { apiPath } from '../api/paths';
import { refreshAll } from '../api/use-api';
import { Store } from './store';
import { token } from './token';

/** What a file cannot show by itself, such as `date_order`. */
export type ReadingOptions = Record<string, string | undefined>;

export interface Upload {
  name: string;
  file: File;
  options: ReadingOptions;
  /** From 0 to 1. */
  sent: number;
  error?: ApiError;
}

/** Files on their way to the bucket, and those that did not get there. */
export const uploads = new Store<readonly Upload[]>([]);

/** The files that this tab sent, so that a refused one can go again with other options. */
export const sentFiles = new Map<string, File>();

// One at a time: a browser has few connections to a host, and the page needs some to show progress.
let queue = Promise.resolve();

export function dismissUpload(upload: Upload): void {
  uploads.set(uploads.value.filter((other) => other !== upload));
}

async function send(upload: Upload): Promise<void> {
  const update = (change: Partial<Upload>) => {
    Object.assign(upload, change);
    uploads.set([...uploads.value]);
  };
  try {
    await putFile(apiPath(['files', upload.name], upload.options), upload.file, (sent) => update({ sent }));
    sentFiles.set(upload.name, upload.file);
    dismissUpload(upload);
    refreshAll();
  } catch (error) {
    update({ error: ApiError.from(error) });
  }
}

export function startUpload(file: File, name = file.name, options: ReadingOptions = {}): void {
  const upload = { name, file, options, sent: 0 };
  uploads.set([...uploads.value.filter((other) => !(other.error && other.name === name)), upload]);
  queue = queue.then(() => send(upload));
}

export const retryUpload = ({ file, name, options }: Upload): void => startUpload(file, name, options);

token.subscribe(() => uploads.value.filter((upload) => upload.error?.needsToken).forEach(retryUpload));
