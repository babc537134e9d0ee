import { downloadName } from '@vitalstream/values';
import { saveBlob, saveResponse } from '../api/download';
import { useAction } from '../api/use-action';
import { type Captions, svgPicture, toPng } from '../charts/picture';
import type { Chart, ChartData } from '../charts/chart';
import { useCatalogue } from '../state/catalogue';
import { Icon } from './icon';
import { Problem } from './problem';

export const SaveButton = ({ label, busy, onClick }: { label: string; busy: boolean; onClick(): void }) => (
  <button aria-label={`Download ${label}`} aria-busy={busy} onClick={() => busy || onClick()}>
    <Icon name="download" />
    {label}
  </button>
);

interface SaveButtonsProps {
  /** The files' name, without an ending. */
  name: string;
  csvPath: string;
  /** Whether the rows on show still answer an earlier question, and so would get the wrong captions. */
  stale: boolean;
  picture?: { chart: Chart; data: ChartData; captions: Captions };
}

export function SaveButtons({ name: subject, csvPath, stale, picture }: SaveButtonsProps) {
  const name = downloadName(subject, useCatalogue().demo);
  const { run, busy, error } = useAction();
  const svg = picture && (() => svgPicture(picture.chart, picture.data, picture.captions));
  const saves = {
    ...(svg && {
      PNG: async () => saveBlob(await toPng(await svg()), `${name}.png`),
      SVG: async () => saveBlob(await svg(), `${name}.svg`),
    }),
    CSV: () => saveResponse(csvPath, `${name}.csv`),
  };
  return (
    <>
      <div class="row">
        {Object.entries(saves).map(([label, save]) => (
          <SaveButton key={label} label={label} busy={busy || stale} onClick={() => run(save)} />
        ))}
      </div>
      <Problem error={error} />
    </>
  );
}
