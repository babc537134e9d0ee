import { readFileSync } from 'node:fs';

const { paths } = JSON.parse(readFileSync(new URL('tsconfig.base.json', import.meta.url), 'utf8')).compilerOptions;

const common = {
  testEnvironment: 'node',
  transform: {
    '\\.[jt]s$': ['@swc/jest', { jsc: { target: 'es2022', parser: { syntax: 'typescript', decorators: true } } }],
  },
  // These packages are published as ES modules only.
  transformIgnorePatterns: ['/node_modules/(?!hyparquet|hysnappy)'],
  moduleNameMapper: Object.fromEntries(
    Object.entries(paths).map(([name, [file]]) => [`^${name}$`, `<rootDir>/${file}`]),
  ),
  modulePathIgnorePatterns: ['<rootDir>/(dist|\\.cache|\\.nx)/'],
};

/** A glob starts with a plain folder: on Windows, the backslash before a bracket would escape it. */
const SUITES = {
  unit: ['apps', 'libs', 'deploy', 'tools'],
  embedded: ['test/embedded'],
  thorough: ['test/thorough'],
  cluster: ['test/cluster'],
  browser: ['test/browser'],
  install: ['test/install'],
  operations: ['test/operations'],
};

export const projectsOn = (platform) =>
  Object.entries(SUITES).map(([displayName, folders]) => ({
    ...common,
    displayName,
    testMatch: folders.map((folder) => `<rootDir>/${folder}/**/*.spec.ts`),
    // These need `sh`, signals, file modes or symbolic links.
    testPathIgnorePatterns: platform === 'win32' ? ['\\.posix\\.spec\\.ts$'] : [],
  }));

export default {
  testTimeout: 60_000,
  // Many tests wait for a server, so no core need be left free.
  maxWorkers: '100%',
  projects: projectsOn(process.platform),
};
