import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { delimiter, join } from 'node:path';
import { chromium, type Browser } from 'playwright-core';

const POLICY = "default-src 'none'; script-src 'self'; img-src data:; require-trusted-types-for 'script'";

const PAGE = `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,">
<script src="/watch.js"></script><script type="module" src="/main.js"></script>`;

/** Reports a violation even if the script catches the error. */
const WATCH = "addEventListener('securitypolicyviolation', (event) => console.error('violated', event.blockedURI));";

/** The machine's own Chromium: $CHROMIUM, or the first on the PATH. */
export function launch(): Promise<Browser> {
  const onPath = ['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
    process.env.PATH!.split(delimiter).map((folder) => join(folder, name)),
  );
  const executablePath = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!executablePath) throw new Error('Install Chromium, or set CHROMIUM to its path.');
  const offline = ['--disable-quic', '--disable-background-networking', '--disable-component-update', '--disable-sync'];
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--no-first-run', ...offline] });
}

/** Runs the main.js among these scripts in a page under a strict Content-Security-Policy, and gives all that reached the console. */
export async function runInPage(browser: Browser, bundle: Record<string, string>): Promise<string> {
  const scripts = { '/watch.js': WATCH, ...bundle };
  const server = createServer(({ url }, response) => {
    const type = url! in scripts ? 'text/javascript' : 'text/html';
    response.writeHead(200, { 'content-type': `${type}; charset=utf-8`, 'content-security-policy': POLICY });
    response.end(scripts[url!] ?? PAGE);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const page = await browser.newPage();
  try {
    let printed = '';
    page.on('console', (message) => (printed += `${message.text()}\n`));
    page.on('pageerror', (error) => (printed += `${error.stack}\n`));
    await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
    await (printed || page.waitForEvent('console').catch(() => {}));
    // A violation is reported in a task of its own.
    await page.evaluate('new Promise((resolve) => setTimeout(resolve, 100))');
    return printed;
  } finally {
    await page.close();
    server.close();
  }
}
