import { LoadStore } from '@vitalstream/loads';
import { Exports, Questions, TableScanner, TableViews } from '@vitalstream/questions';
import type { Settings } from '@vitalstream/settings';
import { Assembler, Publications } from '@vitalstream/snapshots';
import type { Store } from '@vitalstream/store';
import { catalogueOf } from './stored-catalogue';
import { startThreads } from './threads';

/** Ctrl-C ends the whole process, so a command's question needs no signal of its own. */
export const UNTIL_DONE = new AbortController().signal;

/** What answers questions from a store without a server. Threads start only if a question needs them. */
export function questionsOn(store: Store, settings: Settings) {
  const catalogue = catalogueOf(store);
  const [loads, workers] = [new LoadStore(store), startThreads(settings, { lazy: true })];
  const assembler = new Assembler(loads, workers);
  const publications = new Publications(store, catalogue, assembler);
  const scanner = new TableScanner(loads, workers, settings);
  const views = new TableViews(catalogue, publications, scanner);
  return {
    catalogue,
    assembler,
    publications,
    questions: new Questions(views, scanner),
    exports: new Exports(views, scanner),
  };
}
