import type { FileRecord } from '@vitalstream/contract';
import { useEffect, useState } from 'preact/hooks';
import { TextField } from '../../components/choice';
import { href } from '../../state/address';
import { useCatalogue } from '../../state/catalogue';
import { navigate } from '../../state/route';
import { type ReadingOptions, sentFiles, startUpload } from '../../state/uploads';
import { chooseFiles } from './drop-zone';

/** The answers to what a refusal may ask, by the name of the option that it asks for. */
const ANSWERS = {
  date_order: { dmy: 'Day first (31/12/2015)', mdy: 'Month first (12/31/2015)', ymd: 'Year first (2015/12/31)' },
  decimal_mark: { point: 'Decimal point (1,234.5)', comma: 'Decimal comma (1.234,5)' },
};

/** A file may be refused for one option and then for another, and must go again with all. */
const answered = new Map<string, ReadingOptions>();

/** The files that are on their way to becoming tables. */
const becomingTables = new Set<string>();

function sendAgain(name: string, answer: ReadingOptions): void {
  const options = { ...answered.get(name), ...answer };
  const held = sentFiles.get(name);
  answered.set(name, options);
  if (held) startUpload(held, name, options);
  else chooseFiles(false, ([file]) => file && startUpload(file, name, options));
}

/** Once a file has become a table, opens the form that shows how it was read. */
export function useNewTable({ name, status, table }: FileRecord): void {
  const tables = useCatalogue().datasets.flatMap((dataset) => dataset.tables);
  const isReady = status === 'loaded' && tables.some((each) => each.name === table && each.loaded);
  useEffect(() => {
    if (isReady && table && becomingTables.delete(name)) navigate(href(['tables', table, 'schema']));
  }, [isReady]);
}

function NewTable({ name, freeName }: { name: string; freeName: string }) {
  const [table, setTable] = useState(freeName);
  const [year, setYear] = useState('');
  const load = () => {
    becomingTables.add(name);
    sendAgain(name, { table: table || freeName, year: year || undefined });
  };
  return (
    <div class="filters">
      <TextField label="Name of the table" value={table} onChange={setTable} />
      <TextField label="Year, if its rows have none" value={year} onChange={setYear} />
      <button class="primary" onClick={load}>
        Load as a new table
      </button>
      {!sentFiles.has(name) && <span>You will be asked for the file again.</span>}
    </div>
  );
}

/** Why a file was refused, and the steps that would load it. */
export function Refusal({ file: { name, error, serving, freeName } }: { file: FileRecord }) {
  const asked = Object.entries(ANSWERS).filter(([option]) => error?.includes(option));
  return (
    <div class="notice bad">
      <p>{error}</p>
      {serving && <p>The earlier version stays in the results.</p>}
      {asked.map(([option, answers]) => (
        <div class="row" key={option}>
          <span>{sentFiles.has(name) ? 'Load it again as:' : 'Choose the file again, to load it as:'}</span>
          {Object.entries(answers).map(([value, label]) => (
            <button key={value} onClick={() => sendAgain(name, { [option]: value })}>
              {label}
            </button>
          ))}
        </div>
      ))}
      {freeName && <NewTable key={freeName} name={name} freeName={freeName} />}
    </div>
  );
}
