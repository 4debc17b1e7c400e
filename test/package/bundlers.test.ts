import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import type { Browser } from 'playwright-core';
import { launch, runInPage } from './support/chromium';
import { node } from './support/command';
import {
  compiled,
  compiledIntegrations,
  consumer,
  FORMATS,
  INTEGRATIONS_OUTPUT,
  MODES,
  OUTPUT,
} from './support/consumer';
import { scratch } from './support/places';

let browser: Browser;

beforeAll(async () => {
  browser = await launch();
});

afterAll(() => browser.close());

/** The scripts of a bundle, by their URL paths. */
function bundle(bundler: string, folder: string, entry: string): Record<string, string> {
  node(folder, join(__dirname, 'support/bundle.mjs'), bundler, entry);
  const names = readdirSync(join(folder, 'bundle'));
  return Object.fromEntries(names.map((name) => [`/${name}`, readFileSync(join(folder, 'bundle', name), 'utf8')]));
}

test('the page reports code made from a string, even if the error is caught', async () => {
  expect(await runInPage(browser, { '/main.js': "try { Function('')(); } catch {}" })).toContain('violated');
});

test.each(['esbuild', 'vite', 'webpack'])('the integrations run in Chromium, bundled by %s', async (bundler) => {
  const scripts = bundle(bundler, compiledIntegrations(), 'esm/browser.js');
  // The bson package tries WebAssembly, and does without it.
  const printed = (await runInPage(browser, scripts)).replaceAll('violated wasm-eval\n', '');
  expect(printed).toBe(INTEGRATIONS_OUTPUT.portable);
});

// Bundlers give the legacy consumer's @Exclude the ES module build of class-transformer, whose storage no import reaches.
describe.each(MODES)('with %s decorators', (mode) => {
  test.each(['esbuild', 'vite', 'webpack'])('runs in Chromium, bundled and minified by %s', async (bundler) => {
    const scripts = bundle(bundler, compiled(mode), `esm/${mode}.js`);
    expect(scripts['/main.js']).not.toContain('class Survey');
    expect(await runInPage(browser, scripts)).toBe(OUTPUT);
  });

  test('runs in Chromium, bundled from CommonJS', async () => {
    const folder = compiled(mode);
    expect(await runInPage(browser, bundle('webpack', folder, `cjs/${mode}.js`))).toBe(OUTPUT);
  });

  test.each(FORMATS)('runs on Node, bundled and minified as %s, away from node_modules', (format) => {
    const outfile = scratch(`${mode}.${format === 'esm' ? 'mjs' : 'cjs'}`);
    const entryPoints = [join(consumer(mode), format, `${mode}.ts`)];
    buildSync({ entryPoints, outfile, format, platform: 'node', target: 'es2022', bundle: true, minify: true });
    expect(node(scratch(), outfile)).toBe(OUTPUT);
  });
});
