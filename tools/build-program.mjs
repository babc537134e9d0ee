// Bundles a program for Node, and compiles it ahead: that is most of what starting it would cost.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { build } from 'esbuild';

const { dependencies, version } = JSON.parse(readFileSync('package.json', 'utf8'));

// What every command loads is bundled, which starts much faster than hundreds of files do.
const BUNDLED =
  /^(@nestjs\/|rxjs$|reflect-metadata$|zod$|commander$|csv-parse$|prom-client$|pino$|cli-|lru-cache$|hyparquet)/;
// Nest requires these lazily, for features that the product does not use.
const UNUSED_BY_NEST = [
  ...['@nestjs/websockets', '@nestjs/platform-express', '@fastify/static', '@fastify/view', '@grpc/*'],
  ...['class-transformer', 'class-validator', 'amqplib', 'amqp-connection-manager', 'ioredis', 'mqtt', 'nats'],
];

const FOR_NODE = { bundle: true, format: 'cjs', platform: 'node', target: 'node20', logLevel: 'warning' };

/** Nest's loggers, which are off, each make a date format as they load. The first one costs 20 ms, for ICU's tables. */
const lazyDateFormats = {
  name: 'lazy-date-formats',
  setup(build) {
    build.onLoad({ filter: /@nestjs.common.services.(console-)?logger\.service\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace(
        /^const dateTimeFormatter = (new Intl\.DateTimeFormat\([^;]*\));/m,
        'const dateTimeFormatter = { format: (time) => $1.format(time) };',
      ),
    }));
  },
};

export function compileAll(bundle, target) {
  setFlagsFromString('--no-lazy');
  const script = new Script(readFileSync(bundle, 'latin1'));
  // Bytecode is taken only under the flags that stood when it was written out.
  setFlagsFromString('--lazy');
  writeFileSync(target, script.createCachedData());
}

/** Most of the command's code never runs, and reading its bytecode would take longer than compiling the rest. */
export function compileWhatRuns(bundle, target) {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('VITALSTREAM_')));
  execFileSync(process.execPath, ['tools/warm-up.mjs', bundle, target], {
    env,
    stdio: ['ignore', 'ignore', 'inherit'],
  });
}

// A server may be starting from these files meanwhile.
function writeAtOnce(file, content, options) {
  writeFileSync(`${file}.${process.pid}`, content, options);
  renameSync(`${file}.${process.pid}`, file);
}

/** Writes `dist/NAME.js`, which launches `entry`. */
export async function buildProgram(name, entry, compile) {
  const bundle = await build({
    ...FOR_NODE,
    entryPoints: [entry],
    write: false,
    plugins: [lazyDateFormats],
    minifyWhitespace: true,
    minifySyntax: true,
    legalComments: 'eof',
    lineLimit: 200,
    external: [...Object.keys(dependencies).filter((name) => !BUNDLED.test(name)), ...UNUSED_BY_NEST],
    // Modules still run only when they are imported.
    supported: { 'dynamic-import': false },
    define: { VITALSTREAM_VERSION: JSON.stringify(version), 'import.meta.url': '__filename' },
    banner: { js: '(function (module, require, __filename, __dirname) { "use strict";' },
    footer: { js: '})' },
  });
  // Escaping what esbuild leaves outside ASCII lets the launcher read bytes as characters.
  const source = bundle.outputFiles[0].text.replace(
    /[\x80-\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  const hash = createHash('sha256').update(source).digest('hex');
  const bundleName = `${name}-${hash.slice(0, 12)}.bundle`;
  const bytecode = `dist/${bundleName}.${process.version}-${process.platform}-${process.arch}`;
  if (!existsSync(bytecode)) {
    writeAtOnce(`dist/${bundleName}`, source);
    compile(`dist/${bundleName}`, bytecode);
  }
  const launcher = await build({
    ...FOR_NODE,
    entryPoints: ['apps/cli/src/launch.ts'],
    inject: ['tools/check-node.cjs'],
    write: false,
    define: { BUNDLE_NAME: JSON.stringify(bundleName) },
    banner: { js: '#!/usr/bin/env node' },
  });
  writeAtOnce(`dist/${name}.js`, launcher.outputFiles[0].text, { mode: 0o755 });
  return bundleName;
}
