// Every example in the manual is compiled and run. One page: npm test -- test/docs -t dictionaries.md
//
// A `ts` fence is a whole ES module. A `ts continued` fence is appended to the page's previous program.
// A `text output` fence after either holds exactly what that fence prints.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkPage, removeProject } from './check';
import { ROOT } from './compile';

const pages = readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));

afterAll(removeProject);

test.each(['README.md', ...pages.map((name) => `docs/${name}`)])('%s runs as shown', (page) => {
  checkPage(readFileSync(join(ROOT, page), 'utf8'));
});

describe('the check', () => {
  const fence = (kind, text) => `\`\`\`${kind}\n${text}\n\`\`\`\n`;
  const first = fence('ts', "import { Serializer } from 'keywise';\nconst s = new Serializer();\nconsole.log(0);");

  test.each([
    ['an unknown language', fence('typescript', '1'), 'Line 1: unknown fence "typescript"'],
    ['a fence without a language', fence('', '1'), 'Line 1: unknown fence ""'],
    ['an unknown language inside a list', '- item\n  ~~~js\n  1\n  ~~~', 'Line 2: unknown fence "js"'],
    ['a fence left open', '```ts\n1', 'never closed'],
    ['output without an example', fence('sh', 'ls') + fence('text output', '1'), 'does not follow an example'],
    ['a continuation of nothing', fence('ts continued', '1'), 'no program to continue'],
    ['a wrong type', first + fence('ts continued', 'const n: number = s.toJson(1);'), "Line 7: Type 'string'"],
    ['a throw', first + fence('ts continued', "s.fromJson('{');"), 'Line 6: the example did not finish'],
    [
      'wrong output',
      first + fence('ts continued', 'console.log(s.toJson([1]));') + fence('text output', '[2]'),
      'Line 6: the page shows\n[2]\nbut the example prints\n[1]',
    ],
  ])('refuses %s', (_, markdown, message) => {
    expect(() => checkPage(markdown)).toThrow(message);
  });
});
