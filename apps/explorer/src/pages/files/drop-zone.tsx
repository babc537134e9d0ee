import { useEffect, useState } from 'preact/hooks';
import { Icon } from '../../components/icon';
import { TokenForm } from '../../components/problem';
import { useCatalogue, useLocked } from '../../state/catalogue';
import { navigate } from '../../state/route';
import { startUpload } from '../../state/uploads';

function addFiles(files: readonly File[]): void {
  for (const file of files) startUpload(file);
  if (files.length > 0) navigate('#/files');
}

/** Opens the system's file chooser. */
export function chooseFiles(multiple: boolean, onChosen: (files: File[]) => void): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple });
  input.onchange = () => onChosen([...(input.files ?? [])]);
  input.click();
}

/** The files in a dropped folder go by their paths, so that two of one name do not replace each other. */
async function filesUnder(entry: FileSystemEntry): Promise<File[]> {
  if (entry.name.startsWith('.')) return [];
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [new File([file], entry.fullPath.slice(1))];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files: File[] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return files;
    files.push(...(await Promise.all(batch.map(filesUnder))).flat());
  }
}

async function droppedFiles({ items }: DataTransfer): Promise<File[]> {
  const files = [...items].map((item) => {
    const entry = item.webkitGetAsEntry();
    return entry?.isDirectory ? filesUnder(entry) : (item.getAsFile() ?? []);
  });
  return (await Promise.all(files)).flat();
}

/** Takes files that are dropped anywhere on the page. */
export function DropOverlay() {
  const { demo } = useCatalogue();
  const [over, setOver] = useState(false);

  useEffect(() => {
    const listening = new AbortController();
    const on = (type: 'dragover' | 'dragleave' | 'drop', handle: (event: DragEvent, dragged: DataTransfer) => void) =>
      addEventListener(
        type,
        (event) => {
          if (!event.dataTransfer?.types.includes('Files')) return;
          // Otherwise the browser leaves the page to open the file.
          event.preventDefault();
          handle(event, event.dataTransfer);
        },
        listening,
      );
    on('dragover', () => setOver(true));
    on('dragleave', (event) => setOver(event.relatedTarget !== null));
    on('drop', (_, dragged) => {
      setOver(false);
      if (!demo) void droppedFiles(dragged).then(addFiles);
    });
    return () => listening.abort();
  }, [demo]);

  return over && <div class="drop-overlay">{demo ? 'A demo takes no files' : 'Drop to load'}</div>;
}

export function DropZone() {
  const { demo } = useCatalogue();
  const locked = useLocked();
  if (demo) return null;
  if (locked) return <TokenForm refused={false} />;
  return (
    <div class="drop-zone">
      <Icon name="upload" />
      <div>
        <strong>Drop files here</strong>
        <p>
          As you downloaded them: CSV, Excel, Parquet, fixed width, zip or gzip. Each is recognised by its content, and
          any other can become a table of your own.
        </p>
      </div>
      <button class="primary" onClick={() => chooseFiles(true, addFiles)}>
        Choose files
      </button>
    </div>
  );
}
