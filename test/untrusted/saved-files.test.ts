import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Serializer, t } from 'keywise';
import { readItems } from 'keywise/stream';
import { Survey } from '../../examples/survey/survey';
import { all } from '../integrations/stream/support';
import { serializer } from '../support';
import { outputOf } from './child';

type File = string | Uint8Array;

const sample = readFileSync(join(__dirname, '../../examples/survey/sample.json'), 'utf8');
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const crlf = (text: string) => text.replaceAll('\n', '\r\n');
const closedAt = (date: string) => (text: string) => text.replace('2026-03-05T18:00:00Z', date);

function byteByByte(file: File): Uint8Array[] {
  return Array.from(Buffer.from(file), (byte) => Uint8Array.of(byte));
}

const LAYOUTS: [string, string, (using: Serializer, file: File) => Promise<Survey>][] = [
  ['a document', sample, async (using, file) => using.fromJson(Buffer.from(file), Survey)],
  [
    'a streamed array',
    `[\n${sample}]\n`,
    async (using, file) => (await all(readItems(using, byteByByte(file), Survey)))[0],
  ],
  [
    'JSON Lines',
    `${sample.replaceAll('\n', '')}\n`,
    async (using, file) => (await all(readItems(using, byteByByte(file), Survey, { lines: true })))[0],
  ],
];

const SAME: [string, (text: string) => File][] = [
  ['a byte-order mark', (text) => `\ufeff${text}`],
  ["PowerShell's UTF-16", (text) => utf16(`\ufeff${crlf(text)}`)],
  ['UTF-16 without a mark', utf16],
  ['big-endian UTF-16', (text) => utf16(`\ufeff${text}`).swap16()],
  ['CRLF', crlf],
  ['blank lines', (text) => `\n \r\n${text}\n\t\n`],
  [
    'names in capitals',
    (text) => text.replace(/\b(?:title|closedAt|scoreByAge|Female|city)\b/g, (name) => name.toUpperCase()),
  ],
  ['a space for T', closedAt('2026-03-05 18:00:00Z')],
  ['an offset without a colon', closedAt('2026-03-05T23:30:00+0530')],
  ['an offset in hours', closedAt('2026-03-05 13:00:00-05')],
  ['no seconds', closedAt('2026-03-05T18:00Z')],
  ['no zone', closedAt('2026-03-05T18:00:00')],
  ['seven digits of a second', closedAt('2026-03-05T18:00:00.0000000+00:00')],
  ['midnight for a date alone', (text) => text.replace('"2026-03-04"', '"2026-03-04T00:00:00.000Z"')],
];

const HTML = '<!DOCTYPE html>\n<html><head><title>502 Bad Gateway</title></head></html>\n';

const REFUSED: [string, (text: string) => File, RegExp][] = [
  ['a Markdown fence', (text) => `\`\`\`json\n${text}\`\`\`\n`, /Markdown code fence/],
  ['Windows-1252', (text) => Buffer.from(text, 'latin1'), /not valid UTF-8.*Windows-1252.*Save it as UTF-8/],
  ['03/05/2026', closedAt('03/05/2026'), /closedAt.*day and month could stand in either order.*dateFormat/],
  ['03/05/2026 as a key', (text) => text.replace('"2026-03-05"', '"03/05/2026"'), /either order.*dateFormat/],
  ['30 February', closedAt('2026-02-30T18:00:00.000Z'), /closedAt.*no day 30 in month 2/],
  ['a quoted number', (text) => text.replace('214', '"214"'), /Female.*a string that holds one.*coerce: true/],
  ['an HTML error page', () => HTML, /found HTML or XML.*error page/],
  ['a comment', (text) => `// saved by hand\n${text}`, /a comment.*syntax: 'lenient'/],
  ['UTF-32', () => Buffer.from([0xff, 0xfe, 0, 0, 0x5b, 0, 0, 0]), /UTF-32/],
  ['UTF-16 that is cut short', (text) => utf16(`\ufeff${text}`).subarray(0, 41), /not valid UTF-16LE.*cut short/],
];

describe.each(LAYOUTS)('%s', (layout, clean, read) => {
  const expected = serializer.toJson(serializer.fromJson(sample, Survey));
  const resultOf = async (file: File, using = serializer) => serializer.toJson(await read(using, file));

  test.each(SAME)('with %s gives the result of the clean file', async (_, save) => {
    expect(save(clean)).not.toEqual(clean);
    expect(await resultOf(save(clean))).toBe(expected);
  });

  test.each(REFUSED)('with %s gives a message that names the cause', async (_, save, message) => {
    await expect(read(serializer, save(clean))).rejects.toMatchObject({
      name: 'ReadError',
      message: expect.stringMatching(message),
    });
  });

  test('is read once the options that the messages name are set', async () => {
    const using = new Serializer({ coerce: true, syntax: 'lenient', dateFormat: { pattern: 'MM/dd/yyyy' } });
    const file = `// saved by hand\n${clean}`.replace('214', '"214"').replace('"2026-03-05"', '"03/05/2026"');
    expect(await resultOf(file, using)).toBe(expected);
  });

  // JSON Lines without a line is a list of no items.
  if (layout === 'JSON Lines') return;

  test.each(['', '\ufeff', ' \r\n'])('that is only %j is said to be empty', async (file) => {
    await expect(read(serializer, file)).rejects.toThrow('The input is empty.');
  });
});

test('a byte-order mark that readFile has left in the text is passed over', () => {
  expect(serializer.fromJson('\ufeff[1]', [Number])).toEqual([1]);
});

test.each([0, 1, 2, 3, 70_000])(
  'an invalid byte after %i characters of four bytes has its line and column',
  (count) => {
    const bytes = Buffer.concat([Buffer.from(`\ufeff[\n"${'😀'.repeat(count)}`), Buffer.from('\xe9"]', 'latin1')]);
    expect(() => serializer.fromJson(bytes, t.json)).toThrow(`(line 2, column ${2 + 2 * count})`);
  },
);

describe('in another process', () => {
  test.each([
    ['Pacific/Kiritimati', 'tr_TR.UTF-8', -840, 'tr-TR'],
    ['America/St_Johns', 'ar_EG.UTF-8', 210, 'ar-EG'],
    ['Europe/Berlin', 'de_DE.UTF-8', -60, 'de-DE'],
  ])('the time zone %s and the locale %s change no result', (TZ, LC_ALL, offset, locale) => {
    const { machine, results } = JSON.parse(outputOf('test/untrusted/programs/regional.ts', { env: { TZ, LC_ALL } }));
    expect(machine).toEqual({ offset, locale });
    expect(results).toEqual([
      '["2026-03-05T00:00:00.000Z","2026-03-29T02:30:00.000Z","2026-03-08T02:30:00.000Z","2025-12-31T18:30:00.000Z"]',
      '{"31.12.2025 23:30":1234567.5}',
      '"2025-12-31T23:30:00.000Z"',
      '"/Date(1767223800000)/"',
      '{"ITEM_ID":7,"KINDS":{"INTERNAL":1}}',
      '{"item-id":7,"kinds":{"internal":1}}',
      '{"{\\"I\\":3,\\"Z\\":2,\\"a\\":1,\\"ä\\":4}":1}',
      'ReadError at $[0] (line 1, column 2): Expected an integer from 0 to 65535 (uint16), found 1234567.5.',
    ]);
  });

  describe('the survey example', () => {
    const folder = mkdtempSync(join(tmpdir(), 'keywise-'));
    afterAll(() => rmSync(folder, { recursive: true }));

    function run(file: File, env = {}): string {
      writeFileSync(join(folder, 'survey.json'), file);
      return outputOf('examples/survey/main.ts', { args: [join(folder, 'survey.json')], env });
    }

    test('prints the same for an untidy file on a machine far away', () => {
      const untidy = utf16(`\ufeff${crlf(closedAt('2026-03-05 23:30+0530')(sample))}`);
      const output = run(sample);
      expect(output).toContain('Gender.Female (1)');
      expect(run(untidy, { TZ: 'Pacific/Kiritimati', LC_ALL: 'tr_TR.UTF-8' })).toBe(output);
    });

    test('prints one line and fails for a file that it cannot read', () => {
      const stderr =
        'ReadError at $ (line 1, column 1): Expected JSON, found HTML or XML. This may be an error page.\n';
      expect(() => run(HTML)).toThrow(expect.objectContaining({ status: 1, stdout: '', stderr }));
    });
  });
});
