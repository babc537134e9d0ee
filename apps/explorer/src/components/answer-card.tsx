import type { Tabular } from '@vitalstream/contract';
import type { ComponentChildren } from 'preact';
import type { View } from '../charts/chart';
import { useViewOption } from '../state/route';
import { formatNumber } from '../text/format';
import type { Headings } from '../text/title';
import { useChartControls } from './chart-controls';
import { ChartFigure } from './chart-figure';
import { type Option, Segments } from './choice';
import { Cautions, creditOf, Notes, Sources } from './provenance';
import { SaveButtons } from './save-buttons';

const TABLE: Option = { value: 'table', label: 'Table', icon: 'table' };

/** The view that the address names, or nothing for the table. */
export function useView(views: readonly View[], opensAsTable = false): View | undefined {
  const [tab = opensAsTable ? TABLE.value : undefined] = useViewOption('tab');
  return tab === TABLE.value ? undefined : (views.find(({ id }) => id === tab) ?? views[0]);
}

export const Titles = ({ title, subtitle }: Headings) => (
  <hgroup class="titles">
    <h2>{title}</h2>
    {subtitle && <p>{subtitle}</p>}
  </hgroup>
);

interface AnswerProps {
  answer: Tabular;
  views: readonly View[];
  view: View | undefined;
  /** The headings of what is drawn, or of the table. */
  headingsOf(shown: View | undefined): Headings;
  table: ComponentChildren;
  /** Said in place of an answer without rows. */
  whyEmpty: string;
  /** The downloads' name, without an ending. */
  name: string;
  csvPath: string;
  stale: boolean;
  /** More controls, beside the tabs. */
  controls?: ComponentChildren;
  /** What follows the chart or the table. */
  children?: ComponentChildren;
}

/** An answer as it would be published: title, cautions, chart or table, notes and sources. */
export function AnswerCard(props: AnswerProps) {
  const { answer, views, view, name, csvPath, stale } = props;
  const [, setTab] = useViewOption('tab');
  const { shown, above, below, onHide } = useChartControls(view);
  const headings = props.headingsOf(shown);
  const { rows, total, cautions } = answer;
  const cut = rows.length < total && `These are the first ${formatNumber(rows.length)} of ${formatNumber(total)} rows.`;
  const notes = [...(cut ? [cut] : []), ...answer.notes.filter((note) => !cautions.includes(note))];
  const drawn = rows.length > 0 ? shown : undefined;
  const tabs = views.map(({ id, label, chart }): Option => ({
    value: id,
    label,
    icon: chart.panels ? 'panels' : chart.kind,
  }));
  const captions = { ...headings, cautions, notes, credit: creditOf(answer) };

  return (
    <>
      <Titles {...headings} />
      <Cautions cautions={cautions} />
      <div class="filters spread">
        <Segments label="View" options={[...tabs, TABLE]} value={view?.id ?? TABLE.value} onChange={setTab} />
        <div class="filters">
          {props.controls}
          {above}
        </div>
      </div>
      {rows.length === 0 ? (
        <p class="placeholder">{props.whyEmpty}</p>
      ) : drawn ? (
        <ChartFigure
          label={`${headings.title}. ${headings.subtitle} The table view has the same figures.`}
          chart={drawn.chart}
          data={drawn.data}
          onHide={onHide}
        />
      ) : (
        props.table
      )}
      {below}
      {props.children}
      <Notes notes={notes} />
      <div class="card-foot">
        <Sources {...answer} />
        <SaveButtons name={name} csvPath={csvPath} stale={stale} picture={drawn && { ...drawn, captions }} />
      </div>
    </>
  );
}
