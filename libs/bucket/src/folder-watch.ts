import { watch } from 'node:fs';
import path from 'node:path';

/** The bucket itself, and each folder on the way to one of these names, as prefixes of names. */
function foldersOf(names: Iterable<string>): Set<string> {
  const folders = new Set(['']);
  for (const name of names)
    for (let end = name.indexOf('/'); end >= 0; end = name.indexOf('/', end + 1)) folders.add(name.slice(0, end + 1));
  return folders;
}

/** One watch for each folder: on Linux, Node's recursive watch takes one for each file. Where none can be had, polling does it. */
export function watchFolders(root: string, names: Iterable<string>, onChange: (name: string) => void): () => void {
  const watchers = [...foldersOf(names)].flatMap((prefix) => {
    try {
      return watch(path.join(root, prefix), { persistent: false }, (_, name) => name && onChange(prefix + name)).on(
        'error',
        () => {},
      );
    } catch {
      return [];
    }
  });
  return () => watchers.forEach((watcher) => watcher.close());
}
