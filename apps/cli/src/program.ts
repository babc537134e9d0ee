import {
  flagOf,
  readSettings,
  SETTING_NAMES,
  type SettingName,
  type Settings,
  settingsSchema,
  variableOf,
} from '@vitalstream/settings';
import { Command, Option } from 'commander';
import { installation } from './installation';

/** Where a command finds its data: a running server, or a data folder. */
export interface Place {
  url?: string;
}

export type Format = 'table' | 'csv' | 'json';

function withSettings(command: Command, names: readonly SettingName[]): Command {
  for (const name of names) {
    const schema = settingsSchema.shape[name];
    const fallback = schema.safeParse(undefined).data;
    const isSwitch = typeof fallback === 'boolean';
    const description = `${schema.description}${fallback === undefined || isSwitch ? '' : ` (default: ${fallback})`} [${variableOf(name)}]`;
    command.option(isSwitch ? flagOf(name) : `${flagOf(name)} <value>`, description);
  }
  return command;
}

export const program = new Command('vitalstream')
  .description('Drop mortality and health files into a bucket; get statistics that are right and always current.')
  .version(installation.version)
  .showHelpAfterError('Add --help to see what the command takes.');

function clientCommand(usage: string, description: string, ...settings: SettingName[]): Command {
  const command = program.command(usage).description(description);
  command.addOption(
    new Option('--url <address>', 'A running server, such as http://127.0.0.1:8080 [VITALSTREAM_URL]').conflicts(
      'data',
    ),
  );
  // The variable is a default, so it yields to a data folder that is asked for.
  command.hook(
    'preAction',
    () =>
      command.opts().data ??
      command.opts().url ??
      command.setOptionValue('url', process.env.VITALSTREAM_URL || undefined),
  );
  return withSettings(command, ['data', 'token', ...settings]);
}

/** A data folder that is asked for wins over a cluster's variables. */
function clientSettings(flags: Record<string, unknown>): Settings {
  const unset = { [variableOf('kafkaBrokers')]: '', [variableOf('cassandraHosts')]: '' };
  return readSettings(flags, flags.data === undefined ? process.env : { ...process.env, ...unset });
}

const formatOption = (...formats: (Format | 'parquet')[]) =>
  new Option('--format <format>', 'How to print it').choices(formats).default('table');

// Each command's code is imported when it runs, so that none pays for another's.
withSettings(
  program.command('serve').description('Run all five services in one process, or one of a cluster'),
  SETTING_NAMES,
).action(async (flags) => {
  await (await import('./commands/serve')).serve(readSettings(flags));
});

clientCommand(
  'ingest <paths...>',
  'Load files or folders, and return once their results are published',
  'workers',
  'chunkBytes',
)
  .addOption(
    new Option('--date-order <order>', 'For files whose dates cannot show their order').choices(['dmy', 'mdy', 'ymd']),
  )
  .addOption(
    new Option('--decimal-mark <mark>', 'For files whose numbers cannot show their decimal mark').choices([
      'comma',
      'point',
    ]),
  )
  .option('--table <name>', 'Load them as this table of your own')
  .option('--year <year>', 'For files of your own whose rows have no year')
  .action(async (paths, flags) => (await import('./commands/ingest')).ingest(paths, clientSettings(flags), flags));

clientCommand(
  'result [analysis] [parameters...]',
  'Print a result (DATASET/ANALYSIS name=value…), or list the analyses',
  'demo',
)
  .addOption(formatOption('table', 'csv', 'json'))
  .action(async (analysis, parameters, flags) =>
    (await import('./commands/result')).result(analysis, parameters, clientSettings(flags), flags),
  );

/** A command that asks a table what the route of the same name does. */
function questionCommand(name: string, description: string): void {
  clientCommand(`${name} <table> [parameters...]`, description, 'demo', 'workers')
    .addOption(formatOption('table', 'csv', 'json', 'parquet'))
    .action(async (table, parameters, flags) =>
      (await import('./commands/query')).ask(name, table, parameters, clientSettings(flags), flags),
    );
}

questionCommand('query', 'Count or measure any table, as in: query deaths by=year,sex cause=drug-overdose age=25..44');
questionCommand('life-table', 'Give a period life table, as in: life-table deaths year=2019 by=sex');
questionCommand('excess', 'Set deaths against a baseline, as in: excess deaths from=2020-03 to=2020-12 per=total');
questionCommand('trend', 'Fit a joinpoint trend, as in: trend deaths cause=drug-overdose by=sex');

clientCommand(
  'export <table> [filters...]',
  "Write a table's cleaned rows, or those that filters (name=value…) keep",
  'demo',
  's3Endpoint',
  's3Region',
  's3AccessKey',
  's3SecretKey',
)
  .addOption(
    new Option('--format <format>', "How to write them (default: by the output's name, or csv)").choices([
      'csv',
      'parquet',
    ]),
  )
  .option(
    '-o, --output <place>',
    'A file, or a folder/ or s3://bucket/prefix for Parquet by year (default: standard output)',
  )
  .action(async (table, filters, flags) =>
    (await import('./commands/export')).exportRows(table, filters, clientSettings(flags), flags),
  );

clientCommand(
  'delete <files...>',
  'Take files out of the results and the bucket, by the names that `files` prints',
  'bucket',
).action(async (names, flags) => (await import('./commands/delete')).deleteFiles(names, clientSettings(flags), flags));

clientCommand('files', "Print every file's record", 'demo')
  .addOption(formatOption('table', 'csv', 'json'))
  .action(async (flags) => (await import('./commands/files')).files(clientSettings(flags), flags));

clientCommand('train <model>', 'Retrain a model now, and print its card', 'demo', 'trainSeed')
  .addOption(formatOption('table', 'json'))
  .action(async (model, flags) => (await import('./commands/train')).train(model, clientSettings(flags), flags));

withSettings(
  program.command('backup <folder>').description("Copy a data folder's store to a new folder, even beside a server"),
  ['data'],
).action(async (folder, flags) => (await import('./commands/backup')).backup(folder, readSettings(flags)));

program
  .command('sample <folder>')
  .description("Write made-up files for every data set, in their publishers' layouts")
  .option('--rows <count>', 'How many deaths, and how many diagnoses', '100000')
  .option('--seed <seed>', 'The same seed gives the same files', '1')
  .option('--only <dataset>', "Write one data set's files")
  .action(async (folder, flags) => (await import('./commands/sample')).sample(folder, flags));
