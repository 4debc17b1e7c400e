// To accept a change to the public API: UPDATE_GOLDEN=1 npm run test:package -- api.test
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { golden } from '../golden/golden';
import { node } from './support/command';
import { writeJson } from './support/consumer';
import { ENTRY_POINTS } from './support/install';
import { fullProject, tool } from './support/places';

let report: string;

/** One report of the installed package, with a namespace for each entry point, so that a shared type appears once. */
beforeAll(() => {
  const folder = mkdtempSync(join(fullProject(), 'api-'));
  const namespaces = ENTRY_POINTS.map((name) => `export * as ${basename(name).replaceAll('-', '_')} from '${name}';`);
  writeFileSync(join(folder, 'index.d.ts'), namespaces.join('\n'));
  writeJson(join(folder, 'package.json'), { name: 'keywise' });
  writeJson(join(folder, 'api-extractor.json'), {
    projectFolder: '.',
    mainEntryPointFilePath: 'index.d.ts',
    bundledPackages: ['keywise'],
    newlineKind: 'lf',
    compiler: {
      skipLibCheck: true,
      overrideTsconfig: { compilerOptions: { target: 'ES2022', module: 'nodenext' }, files: ['index.d.ts'] },
    },
    apiReport: { enabled: true, reportFolder: '.', reportTempFolder: 'temp', includeForgottenExports: true },
    docModel: { enabled: false },
    dtsRollup: { enabled: false },
    tsdocMetadata: { enabled: false },
    messages: {
      extractorMessageReporting: Object.fromEntries(
        ['ae-forgotten-export', 'ae-missing-release-tag'].map((id) => [
          id,
          { logLevel: 'none', addToApiReportFile: false },
        ]),
      ),
    },
  });
  node(folder, tool('@microsoft/api-extractor/bin/api-extractor'), 'run', '--local');
  // What is left out says only which declarations have comments.
  report = readFileSync(join(folder, 'keywise.api.md'), 'utf8').replace(/^ *\/\/.*\n/gm, '');
});

test('the public API is the one in the checked-in report', () => {
  expect(report).toBe(golden(join(__dirname, 'keywise.api.md'), report).toString());
});

test('the public API holds no `any`', () => {
  const code = report.slice(report.indexOf('```ts')).split('\n');
  expect(code).toContainEqual(expect.stringMatching(/^class Serializer\b/));
  expect(code.filter((line) => /\bany\b/.test(line))).toEqual([]);
});
