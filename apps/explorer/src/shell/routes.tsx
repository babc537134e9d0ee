import { NotFound } from '../components/page';
import { AnalysisPage } from '../pages/analysis/analysis-page';
import { FilePage } from '../pages/files/file-page';
import { FilesPage } from '../pages/files/files-page';
import { DatasetPage } from '../pages/home/dataset-page';
import { HomePage } from '../pages/home/home-page';
import { ModelsPage } from '../pages/models/models-page';
import { TablePage } from '../pages/tables/table-page';
import { useCatalogue } from '../state/catalogue';

/** The page for a path: results/DATASET/ANALYSIS, tables/TABLE/KIND, models/MODEL or files/NAME, or a start of one. */
export function Page({ section, id, part }: { section: string; id?: string; part?: string }) {
  const { datasets, files } = useCatalogue();
  switch (section) {
    case 'results': {
      if (id === undefined) return <HomePage />;
      const dataset = datasets.find((candidate) => candidate.id === id);
      if (!dataset) return <NotFound what="data set" />;
      if (part === undefined) return <DatasetPage dataset={dataset} />;
      const analysis = dataset.analyses.find((candidate) => candidate.id === part);
      return analysis ? <AnalysisPage dataset={dataset} analysis={analysis} /> : <NotFound what="analysis" />;
    }
    case 'tables': {
      const all = datasets.flatMap((dataset) => dataset.tables.map((table) => ({ dataset, table })));
      const loaded = all.filter(({ table }) => table.loaded);
      const opening = loaded.find(({ table }) => table.roles.counts === 'deaths') ?? loaded[0] ?? all[0];
      const found = id ? all.find(({ table }) => table.name === id) : opening;
      return found ? <TablePage {...found} /> : <NotFound what="table" />;
    }
    case 'models':
      return <ModelsPage name={id} />;
    case 'files': {
      if (id === undefined) return <FilesPage />;
      const file = files.find(({ name }) => name === id);
      return file ? <FilePage file={file} /> : <NotFound what="file" />;
    }
    default:
      return <NotFound what="page" />;
  }
}
