import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { cleanUp, scratchFolder } from '../support/product';
import { inRepository, readText, run, succeed } from './support/tools';

const folders = ['apps', 'libs'].flatMap((kind) => readdirSync(inRepository(kind)).map((name) => `${kind}/${name}`));
const projects = folders.map((folder) => JSON.parse(readText(`${folder}/project.json`)));

const env = {
  ...process.env,
  NX_CACHE_DIRECTORY: scratchFolder(),
  NX_WORKSPACE_DATA_DIRECTORY: scratchFolder(),
  NO_COLOR: '1',
  FORCE_COLOR: '0',
};
const shown = (...args) => JSON.parse(succeed('npx', ['nx', 'show', 'projects', '--json', ...args], { env }));

afterAll(cleanUp);

it('says in a line what each project is for', () => {
  expect(projects.filter(({ description }) => !description).map(({ name }) => name)).toEqual([]);
});

it('gives every project its checks', () => {
  expect(shown('--withTarget', 'typecheck').sort()).toEqual(
    [...projects.map(({ name }) => name), 'vitalstream'].sort(),
  );
});

it('finds what a change affects', () => {
  expect(shown('--affected', '--files', 'apps/cleaner/src/main.ts').sort()).toEqual(['cleaner', 'cli', 'vitalstream']);
});

it('takes checks from its cache until the source changes', () => {
  const check = () =>
    run('npx', ['nx', 'run-many', '--projects', 'values', '--targets', 'lint,typecheck,test'], { env });
  expect(check()).toMatchObject({ code: 0 });
  expect(check().output).toMatch(/from the cache .* for 3 out of/);

  const file = inRepository('libs/values/src/made-by-a-test.ts');
  writeFileSync(file, "const unused: number = 'text';\nexport {};\n");
  try {
    expect(check()).toEqual({ code: 1, output: expect.stringMatching(/^(?=.*TS2322)(?=.*no-unused-vars)/s) });
  } finally {
    rmSync(file);
  }
}, 240_000);
