import type { Column, Layout } from '@vitalstream/declarations';

/** The layout of a table's own CSV export, whose headers are its column names. */
export function exportLayout(columns: Record<string, Column>, requires: Layout['requires']): Layout {
  return {
    id: 'export',
    title: "Vitalstream's export",
    fields: Object.fromEntries(Object.keys(columns).map((name) => [name, [name]])),
    requires,
  };
}
