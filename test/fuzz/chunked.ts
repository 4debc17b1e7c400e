import { isDeepStrictEqual } from 'node:util';
import { Serializer, t, ValueMap, type ReadError, type SerializerOptions } from 'keywise';
import { readEntries, readItems, writeItems } from 'keywise/stream';
import { Documents } from './documents';
import { Order, orderText } from './model';
import type { Random } from './random';
import type { Route } from './routes';
import { byJsonParse, byUs, demand, demandAgreement, ownError, type Verdict } from './verdicts';

type Read = (chunks: (Uint8Array | string)[]) => AsyncIterable<unknown>;

interface Outcome {
  readonly items: unknown[];
  readonly error?: ReadError;
}

const serializers = (options: SerializerOptions = {}) => ({
  strict: new Serializer(options),
  lenient: new Serializer({ ...options, syntax: 'lenient' }),
});
const { strict, lenient } = serializers();
const tight = Object.values(
  serializers({ limits: { maxBytes: 60, maxDepth: 4, maxKeyLength: 12, maxNumberLength: 20 } }),
);

async function outcome(stream: AsyncIterable<unknown>): Promise<Outcome> {
  const items: unknown[] = [];
  try {
    for await (const item of stream) items.push(item);
    return { items };
  } catch (error) {
    return { items, error: ownError(error) };
  }
}

function cut(whole: Uint8Array | string, random: Random): (Uint8Array | string)[] {
  const most = random.pick([2, 8, 60]);
  const chunks: (Uint8Array | string)[] = [];
  for (let start = 0; start < whole.length;) chunks.push(whole.slice(start, (start += random.below(most))));
  return chunks;
}

function encoded(text: string, random: Random): Uint8Array | string {
  if (/\p{Cs}|^\ufeff|\0/u.test(text) || random.oneIn(3)) return text;
  if (!random.oneIn(3)) return Buffer.from(random.pick(['', '\ufeff']) + text);
  const bytes = Buffer.from(`\ufeff${text}`, 'utf16le');
  return random.oneIn(2) ? bytes : bytes.swap16();
}

/** Reads the input in one chunk and in many, which must not differ in any item or any word of an error. */
async function readBothWays(read: Read, input: Uint8Array | string, random: Random): Promise<Outcome> {
  const chunks = cut(input, random);
  const [whole, parts] = [await outcome(read([input])), await outcome(read(chunks))];
  const isSame = isDeepStrictEqual(whole.items, parts.items) && whole.error?.message === parts.error?.message;
  demand(isSame, 'chunks make no difference', chunks, whole.error ?? whole.items, parts.error ?? parts.items);
  return whole;
}

function verdictOf({ items, error }: Outcome): Verdict {
  return error ? { error } : { value: items };
}

/** Where the document does not start as expected, the stream has other advice. */
function demandAsFromJson(ours: Outcome, theirs: Verdict, opening: RegExp, text: string): boolean {
  demandAgreement(verdictOf(ours), theirs, isDeepStrictEqual);
  const isSame = !opening.test(text) || ours.error?.message === theirs.error?.message;
  demand(isSame, 'the error is that of fromJson', ours.error, theirs.error);
  return !ours.error;
}

export const CHUNKED_ROUTES: Record<string, Route> = {
  'chunked items': {
    make: (documents) => documents.damaged(documents.padded(documents.array(() => documents.value(3)))),
    async check(text, random) {
      const ours = await readBothWays((chunks) => readItems(strict, chunks, t.json), encoded(text, random), random);
      const parsed = byJsonParse(text.replace(/^\ufeff/, ''));
      if (parsed.error || Array.isArray(parsed.value)) demandAgreement(verdictOf(ours), parsed);
      return demandAsFromJson(
        ours,
        byUs(() => strict.fromJson(text, [t.json])),
        /^\s*\[/,
        text,
      );
    },
  },

  'chunked items, typed and lenient': {
    make: (documents, random) =>
      documents.damaged(documents.loosened(documents.array(() => orderText(documents, random)))),
    async check(text, random) {
      const call = random.oneIn(3) ? {} : { onError: () => 'skip' as const };
      return demandAsFromJson(
        await readBothWays((chunks) => readItems(lenient, chunks, Order, call), encoded(text, random), random),
        byUs(() => lenient.fromJson(text, [Order], call)),
        /^\s*\[/,
        text,
      );
    },
  },

  'chunked entries': {
    make(documents, random) {
      const key = () => `[${random.below(4)},${random.below(4)}]`;
      const pair = () => [key(), documents.value(2)];
      const element = ([k, v] = pair()) => (random.oneIn(2) ? `[${k},${v}]` : `{"value":${v},"key":${k}}`);
      const members = random.some(4, pair).map(([k, v]) => [`"${k}"`, v] as const);
      return documents.damaged(random.oneIn(2) ? documents.array(element) : documents.object(members));
    },
    async check(text, random) {
      const key = t.tuple(Number, Number);
      const options = { duplicateKeys: random.pick(['error', 'first', 'last'] as const) };
      const read: Read = (chunks) => readEntries(strict, chunks, key, t.json, options);
      const ours = await readBothWays(read, encoded(text, random), random);
      const items = options.duplicateKeys === 'last' ? [...new ValueMap(ours.items as [])] : ours.items;
      return demandAsFromJson(
        { ...ours, items },
        byUs(() => [...strict.fromJson(text, t.map(key, t.json, options))]),
        /^/,
        text,
      );
    },
  },

  'chunked, below a path': {
    make(documents) {
      const target = documents.object([
        [documents.string(), documents.value()],
        ['"~"', documents.array(() => documents.value(2))],
        [documents.string(), documents.value()],
      ]);
      return documents.damaged(`[${documents.value()},${target},${documents.value()}]`);
    },
    async check(text, random) {
      const read: Read = (chunks) => readItems(strict, chunks, t.json, { path: '$[1]["~"]' });
      const ours = await readBothWays(read, encoded(text, random), random);
      const whole = byUs(() => strict.fromJson(text));
      const items = Array.isArray(whole.value) && whole.value[1]?.['~'];
      if (ours.error?.code === 'syntax')
        demand(ours.error.message === whole.error?.message, 'the error is that of fromJson', ours.error, whole.error);
      else if (text.split('"~"').length === 2)
        demandAgreement(
          verdictOf(ours),
          Array.isArray(items) ? { value: items } : { error: new Error('No array is there.') },
          isDeepStrictEqual,
        );
      return !ours.error;
    },
  },

  'chunked lines': {
    make: (documents, random) =>
      documents.damaged(
        random
          .some(5, () => documents.value(2).replace(/[\r\n]/g, ' ') + random.pick(['\n', '\r\n', '\r', '\n \n']))
          .join(''),
      ),
    async check(text, random) {
      const read: Read = (chunks) => readItems(strict, chunks, t.json, { lines: true });
      const ours = await readBothWays(read, encoded(text, random), random);
      const lines = text.replace(/^\ufeff/, '').split(/\r\n?|\n/);
      const parsed = lines.map((line) => (/^[ \t]*$/.test(line) ? undefined : byJsonParse(line)));
      const bad = parsed.findIndex((verdict) => verdict?.error);
      const good = (bad < 0 ? parsed : parsed.slice(0, bad)).flatMap((verdict) => (verdict ? [verdict.value] : []));
      demandAgreement({ value: ours.items }, { value: good });
      demand((ours.error?.line ?? 0) === bad + 1, 'the error is on the first bad line', ours.error);
      return !ours.error;
    },
  },

  'chunked, with bad bytes and tight limits': {
    make: (documents) => `{"a":${documents.value(2)},"b":${documents.array(() => documents.value(1))}}`,
    async check(valid, random) {
      const documents = new Documents(random);
      const serializer = random.pick(tight);
      const input = encoded(documents.damaged(serializer === tight[0] ? valid : documents.loosened(valid)), random);
      if (typeof input !== 'string' && random.oneIn(4)) input[random.below(input.length)] = random.below(256);
      const options = random.oneIn(5) ? { lines: true } : { path: '$.b' };
      return !(await readBothWays((chunks) => readItems(serializer, chunks, t.json, options), input, random)).error;
    },
  },

  'chunks written': {
    make: (documents) => documents.damaged(documents.array(() => documents.value(3))),
    async check(text, random) {
      const { value } = byUs(() => strict.fromJson(text, [t.json]));
      if (value === undefined) return false;
      const call = { indent: random.below(3), onError: () => 'skip' as const };
      const chunks: Uint8Array[] = [];
      for await (const chunk of writeItems(strict, value, call)) chunks.push(chunk);
      const written = Buffer.concat(chunks).toString();
      demand(written === strict.toJson(value, call), 'the bytes are those of toJson', written);
      return true;
    },
  },
};
