import os from 'node:os';
import { Argument, Command, InvalidArgumentError } from 'commander';
import { cluster } from './lines/cluster';
import { audiology, gzip, plain, tenfold, variants } from './lines/ingest';
import { manyFiles } from './lines/many-files';
import { ownTable } from './lines/own-table';
import { cassandra, first, questions, thirtyfold } from './lines/questions';
import { rates } from './lines/rates';
import { http, loading } from './lines/serving';
import { stored } from './lines/stored';
import { USUAL_DEATHS, USUAL_DIAGNOSES } from './support/data';
import type { Goal, Options } from './support/line';
import { peerVersions } from './support/peers';
import { secondsFor } from './support/processes';
import { MOST_RUNS } from './support/questions';
import { printFigures, printGoals } from './support/report';

const LINES = [
  questions,
  first,
  thirtyfold,
  plain,
  tenfold,
  ...variants,
  gzip,
  ownTable,
  stored,
  rates,
  manyFiles,
  http,
  loading,
  audiology,
  cassandra,
  cluster,
];

const wholeUpTo = (most: number) => (text: string) => {
  if (!/^[1-9]\d*$/.test(text) || Number(text) > most) throw new InvalidArgumentError(`Expected 1 to ${most}.`);
  return Number(text);
};

const command = new Command('npm run bench --')
  .description('Measures the product beside its peers, and checks that their answers are equal.')
  .addArgument(new Argument('[lines...]', 'Lines to run, instead of all').choices(LINES.map(({ name }) => name)))
  .option('--runs <count>', 'Measured runs of each contender, after one to warm up', wholeUpTo(MOST_RUNS), 5)
  .option('--deaths <rows>', 'Rows of the usual deaths file', wholeUpTo(1e8), USUAL_DEATHS)
  .option('--diagnoses <rows>', 'Rows of the diagnoses file', wholeUpTo(1e9), USUAL_DIAGNOSES)
  .option('--files <count>', 'Small files of the line many-files', wholeUpTo(1e6), 20_000)
  .addHelpText('after', '\nThe data and the peers are kept in .cache/bench, or in the folder that BENCH_CACHE names.')
  .parse();
const options = command.opts<Options>();
const chosen = LINES.filter(({ name }) => command.args.length === 0 || command.args.includes(name));

const memory = `${Math.round(os.totalmem() / 2 ** 30)} GB`;
const machine = [`${os.availableParallelism()} cores of ${os.cpus()[0].model}`, memory, `Node ${process.version}`];
console.log([...machine, ...(await peerVersions())].join(', '));
console.log(`${options.runs} runs, ${options.deaths} deaths, ${options.diagnoses} diagnoses`);

const summary: Goal[] = [];
for (const line of chosen) {
  console.log(`\n${line.name}: ${line.title}`);
  try {
    const [seconds, { figures, goals }] = await secondsFor(() => line.run(options));
    printFigures(figures);
    console.log(`The line took ${Math.round(seconds)} s.`);
    summary.push(...goals.map((goal) => ({ ...goal, name: `${line.name}: ${goal.name}` })));
  } catch (error) {
    console.error(error);
    summary.push({ name: `${line.name}: FAILED`, value: NaN });
    process.exitCode = 1;
  }
}
console.log('\nRatios are of medians.');
printGoals(summary);
