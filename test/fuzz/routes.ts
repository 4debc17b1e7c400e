import { isDeepStrictEqual } from 'node:util';
import { JsonType, Serializer, t, type ReadError } from 'keywise';
import { CHUNKED_ROUTES } from './chunked';
import { Documents } from './documents';
import { Order, orderText } from './model';
import { Random } from './random';
import { byJsonParse, byUs, demand, demandAgreement, isSame, type Verdict } from './verdicts';

/** One way into the reader. `check` throws if the reader is wrong, and else says whether it accepted the text. */
export interface Route {
  make(documents: Documents, random: Random): string;
  check(text: string, random: Random): boolean | Promise<boolean>;
}

const strict = new Serializer();
const lenient = new Serializer({ syntax: 'lenient' });
const limited = new Serializer({ limits: { maxDepth: 3, maxKeyLength: 10, maxNumberLength: 12 } });
const preserving = new Serializer({ references: 'preserve', knownTypes: { Order }, coerce: true });

class Bare {
  @JsonType(Number) kept = 0;
}

const anyDocument = (documents: Documents) => documents.damaged(documents.padded(documents.value()));
const anyOrder = (documents: Documents, random: Random) => documents.damaged(orderText(documents, random));
/** Unlike `JSON.parse`, we pass over a byte-order mark. */
const expected = (text: string) => byJsonParse(text.replace(/^\ufeff/, ''));

function agree(ours: Verdict, theirs: Verdict, same = isSame): boolean {
  demandAgreement(ours, theirs, same);
  return !ours.error;
}

/** Whether `JSON.parse` keeps every member and digit of this valid text. */
function parsesWhole(text: string, value: unknown): boolean {
  const names = (json: string) => json.replace(/"(?:[^"\\]|\\.)*"/gs, '').split(':').length;
  return names(text) === names(JSON.stringify(value)) && !/\d{16}/.test(text);
}

export const ROUTES: Record<string, Route> = {
  text: {
    make: anyDocument,
    check(text) {
      const ours = byUs(() => strict.fromJson(text));
      if (ours.error) {
        const { code, line = 0, column = 0 } = ours.error as ReadError;
        const length = text.split(/\r\n?|\n/)[line - 1]?.length;
        demand(code === 'syntax' && column >= 1 && column <= length + 1, 'the error is in the text', ours.error);
      }
      return agree(ours, expected(text));
    },
  },

  bytes: {
    make: anyDocument,
    check(text, random) {
      const encoding = random.pick(['utf-8', 'utf-8', 'utf-16le', 'utf-16be']);
      const bytes = encoding === 'utf-8' ? Buffer.from(text) : Buffer.from(`\ufeff${text}`, 'utf16le');
      if (encoding === 'utf-16be') bytes.swap16();
      // The first bytes choose the encoding, so they are left alone.
      if (bytes.length > 4 && random.oneIn(4)) bytes[4 + random.below(bytes.length - 4)] = random.below(256);
      const ours = byUs(() => strict.fromJson(bytes));
      if (encoding === 'utf-8' && bytes.subarray(0, 2).includes(0)) return !ours.error;
      let theirs: Verdict;
      try {
        theirs = byJsonParse(new TextDecoder(encoding, { fatal: true }).decode(bytes));
      } catch (error) {
        theirs = { error: error as Error };
      }
      return agree(ours, theirs);
    },
  },

  'bytes, as their text': {
    make: (documents, random) => Buffer.from(`[${random.pick([anyDocument, anyOrder])(documents, random)}]`).toString(),
    check(text, random) {
      const type = random.pick([t.json, t.raw, t.array(Order)]);
      const [ours, theirs] = [Buffer.from(text), text].map((json) => byUs(() => strict.fromJson(json, type)));
      if (text[1] === '\0') return false;
      demand(
        String(ours.error) === String(theirs.error),
        'the errors and their places agree',
        ours.error,
        theirs.error,
      );
      return agree(ours, theirs, isDeepStrictEqual);
    },
  },

  'near the limits': {
    make: anyDocument,
    check(text, random) {
      const json = random.oneIn(2) ? text : Buffer.from(text);
      // A call that might recover takes no fast path.
      const [ours, theirs] = [{}, { onError: () => undefined }].map((call) =>
        byUs(() => limited.fromJson(json, t.json, call)),
      );
      demand(
        String(ours.error) === String(theirs.error),
        'the errors and their places agree',
        ours.error,
        theirs.error,
      );
      return agree(ours, theirs, isDeepStrictEqual);
    },
  },

  skipped: {
    make: (documents) => `{"other":${anyDocument(documents)},"kept":7}`,
    check: (text) =>
      agree(
        byUs(() => strict.fromJson(text, Bare)),
        expected(text),
        (ours, theirs) => (ours as Bare).kept === ((theirs as Partial<Bare>).kept ?? 0),
      ),
  },

  raw: {
    make: anyDocument,
    check(text) {
      const ours = byUs(() => strict.fromJson(text, t.raw));
      return agree(
        ours,
        expected(text),
        (raw, value) => ours.value!.text === text.trim() && isSame(JSON.parse(strict.toJson(raw)), value),
      );
    },
  },

  'lenient, on strict text': {
    make: anyDocument,
    check(text) {
      const [ours, theirs] = [byUs(() => lenient.fromJson(text)), expected(text)];
      return !theirs.error && agree(ours, theirs);
    },
  },

  'lenient, on loose text': {
    make: (documents) => documents.value(),
    check(text, random) {
      const documents = new Documents(random);
      const loose = documents.loosened(text);
      agree(
        byUs(() => lenient.fromJson(loose)),
        expected(text),
      );
      const damaged = documents.damaged(loose);
      const raw = byUs(() => lenient.fromJson(damaged, t.raw));
      return agree(
        byUs(() => lenient.fromJson(damaged)),
        raw.error ? raw : byJsonParse(lenient.toJson(raw.value)),
      );
    },
  },

  typed: {
    make: anyOrder,
    check(text) {
      const [ours, parsed] = [byUs(() => strict.fromJson(text, Order)), expected(text)];
      if (parsed.error) return agree(ours, parsed);
      if (!parsesWhole(text, parsed.value)) return !ours.error;
      return agree(
        ours,
        byUs(() => strict.fromPlain(parsed.value, Order)),
        isDeepStrictEqual,
      );
    },
  },

  'typed, going on after issues': {
    make: anyOrder,
    check(text) {
      const plain = byUs(() => strict.fromJson(text, Order));
      const collected = byUs(() => strict.fromJson(text, Order, { collectErrors: true }));
      agree(collected, plain, isDeepStrictEqual);
      demand(collected.error?.message.startsWith(plain.error!.message) ?? true, 'the first issue is the same');
      const skipping = byUs(() => strict.fromJson(text, Order, { onError: () => 'skip' }));
      demand(!expected(text).error || skipping.error !== undefined, 'bad syntax is never skipped');
      return !plain.error;
    },
  },

  'references and $type': {
    make: (documents, random) =>
      documents.damaged(
        documents
          .value()
          .replace(/\{(?=\s*")/g, () =>
            random.pick([
              '{',
              '{',
              '{"$id":"1",',
              '{"$id":2,',
              '{"$ref":"1"},{',
              '{"$type":"Order",',
              '{"$type":"Map",',
            ]),
          ),
      ),
    check(text, random) {
      const ours = byUs(() => preserving.fromJson(text, random.pick([t.json, t.dynamic])));
      demand(!expected(text).error || ours.error !== undefined, 'bad syntax is refused');
      return !ours.error;
    },
  },

  written: {
    make: anyDocument,
    check(text) {
      const { value, error } = expected(text);
      let differs = error !== undefined;
      // We write -0 as it is, and refuse the infinities.
      const json = JSON.stringify(value, (_, part) => {
        differs ||= Object.is(part, -0) || part === Infinity || part === -Infinity;
        return part;
      });
      if (differs) return false;
      demand(strict.toJson(value) === json, 'we write what JSON.stringify writes', strict.toJson(value), json);
      demand(Buffer.from(json).equals(strict.toJsonBytes(value)), 'the bytes are those of the text');
      return true;
    },
  },

  ...CHUNKED_ROUTES,
};

/** Runs one numbered case, and says whether its text was accepted. */
export async function runCase(name: string, route: Route, seed: number): Promise<boolean> {
  const random = new Random(Math.imul(seed, 0x2c1b3c6d));
  const text = route.make(new Documents(random), random);
  try {
    return await route.check(text, random);
  } catch (error) {
    const message = `Case ${seed} of the route "${name}": ${JSON.stringify(text)}\n${(error as Error).message}`;
    throw new Error(message, { cause: error });
  }
}
