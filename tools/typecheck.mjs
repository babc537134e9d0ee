// node tools/typecheck.mjs FOLDER…: checks the source of some folders as `tsc` would, and only reads what they import.
import path from 'node:path';
import ts from 'typescript';

const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd());
const folders = process.argv.slice(2).map((folder) => path.resolve(folder) + path.sep);
const own = fileNames.filter((file) => folders.some((folder) => path.resolve(file).startsWith(folder)));
if (own.length === 0) throw new Error(`tsconfig.json includes no file of ${folders.join(', ')}.`);

// Declarations of untyped packages hold for the whole workspace.
const program = ts.createProgram([...own, ...fileNames.filter((file) => file.endsWith('.d.ts'))], options);
const faults = own
  .map((file) => program.getSourceFile(file))
  .flatMap((source) => [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)]);
process.stdout.write(ts.formatDiagnostics(faults, ts.createCompilerHost(options)));
if (faults.length > 0) process.exitCode = 1;
