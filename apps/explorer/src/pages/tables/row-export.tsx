import { downloadName } from '@vitalstream/values';
import { saveResponse, saveUrl } from '../../api/download';
import { apiPath } from '../../api/paths';
import { useAction } from '../../api/use-action';
import { Problem } from '../../components/problem';
import { SaveButton } from '../../components/save-buttons';
import { useCatalogue } from '../../state/catalogue';
import { filterParameters, type Question } from './question';

export function RowExport({ question }: { question: Question }) {
  const { tokenRequired, demo } = useCatalogue();
  const { run, busy, error } = useAction();
  const table = question.table.name;
  const save = async (format: string) => {
    const path = apiPath(['tables', table, 'rows'], { ...filterParameters(question), format });
    const name = `${downloadName(table, demo)}.${format}`;
    // A link streams to the disk, which suits millions of rows, but it cannot carry the token.
    return tokenRequired ? saveResponse(path, name) : saveUrl(path, name);
  };
  return (
    <section class="card">
      <div class="row spread">
        <div>
          <h2>The table’s rows</h2>
          <p class="muted">Cleaned, with every column, and filtered as above.</p>
        </div>
        <div class="row">
          <SaveButton label="rows as CSV" busy={busy} onClick={() => run(() => save('csv'))} />
          <SaveButton label="rows as Parquet" busy={busy} onClick={() => run(() => save('parquet'))} />
        </div>
      </div>
      <Problem error={error} />
    </section>
  );
}
