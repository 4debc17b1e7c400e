// Prints how many bytes stay in use after each scenario. Needs --expose-gc.
import { JsonExtensionData, JsonObject, JsonSubTypes, JsonType, Serializer, t, type Type } from 'keywise';
import { readEntries, readItems } from 'keywise/stream';
import { all } from '../../integrations/stream/support';

const serializer = new Serializer();
const TEXT = 'long enough for V8 to slice it';
const PADDING = 8_000_000;
const ROUNDS = 20_000;

/** Reads a small value from a large document. */
function kept(json: string, type: Type, using = serializer): unknown {
  return using.fromJson(json + ' '.repeat(PADDING), type);
}

function caught(action: () => unknown): unknown {
  try {
    return action();
  } catch (error) {
    return error;
  }
}

/** Runs an action on many names of 200 characters. */
function often(action: (name: string, round: number) => unknown): void {
  for (let round = 0; round < ROUNDS; round++) caught(() => action(`name${round}`.padEnd(200, 'X'), round));
}

class Note {
  @JsonType(String) text = '';
}

class Extended {
  @JsonExtensionData() extras = new Map<string, unknown>();
}

@JsonObject({ create: (members) => Object.assign(new Created(), members) })
class Created extends Note {}

@JsonSubTypes({ discriminator: 'kind', types: () => ({ dog: Dog }), fallback: () => Pet })
class Pet {}
class Dog extends Pet {}

const renaming = new Serializer({ namingPolicy: 'snake_case', keyPolicy: 'snake_case', unknownMembers: 'keep' });
const knowing = new Serializer({ knownTypes: { Note }, references: 'preserve' });
const byName = t.map(String, Number);
const byTuple = t.map(t.tuple(String), Number);
const flags = t.enum(Object.fromEntries(Array.from({ length: 20 }, (_, bit) => [`Permission${bit}`, 2 ** bit])), {
  flags: true,
  format: 'name',
});

const spaced = (item: (index: number) => string) =>
  Array.from({ length: 1000 }, (_, index) => item(index) + ' '.repeat(8000));

const SCENARIOS: Record<string, () => unknown> = {
  'control: a slice': () => (TEXT + ' '.repeat(PADDING)).slice(0, 20),
  'control: a cache': () => {
    const cache = new Set();
    often((name) => cache.add(JSON.parse(`"${name}"`)));
    return cache;
  },

  'a string': () => kept(`"${TEXT}"`, String),
  'a string with escapes': () => kept(`"${TEXT}\\n"`, String),
  'a string from bytes': () => serializer.fromJson(Buffer.from(`"${TEXT}é€"${' '.repeat(PADDING)}`)),
  'a member': () => kept(`{"text":"${TEXT}"}`, Note),
  'a key': () => kept(`{"${TEXT}":1}`, t.map(String, Number)),
  'a string inside a key': () => kept(`{"[\\"${TEXT}\\"]":1}`, t.map(t.tuple(String), Number)),
  'an extra member': () => kept(`{"${TEXT}":"${TEXT}"}`, Extended),
  'a decimal': () => kept('1234567890.1234567890', t.decimal),
  'a UUID': () => kept('"0f8fad5b-d9cb-469f-a165-70867728950e"', t.uuid),
  'a raw value': () => kept(`["${TEXT}"]`, t.raw),
  'lenient text': () => kept(`{aBareNameThatIsLong:'${TEXT}'}`, t.json, serializer.with({ syntax: 'lenient' })),
  'an error': () => caught(() => kept(`{"${TEXT}":"${TEXT}" x`, t.json)),
  'an error of a converter': () =>
    caught(() => kept(`"${TEXT}"`, t.custom({ read: (text) => BigInt(text as string) }))),
  'streamed items': () => all(readItems(serializer, ['[', ...spaced(() => `"${TEXT}",`), '""]'], String)),
  'streamed lines': () =>
    all(
      readItems(
        serializer,
        spaced(() => `"${TEXT}"\n`),
        String,
        { lines: true },
      ),
    ),
  'streamed keys': () =>
    all(readEntries(serializer, ['{', ...spaced((index) => `"${TEXT}${index}":1,`), '"":1}'], String, Number)),

  'objects with a lone integer name': () => serializer.fromJson(`[${'{"1000":1},'.repeat(2000)}0]`),

  'unknown members': () => often((name) => serializer.fromJson(`{"${name}":1}`, Note)),
  'kept members, written again': () => often((name) => renaming.toJson(renaming.fromJson(`{"${name}":1}`, Note))),
  'kept members of a created class': () =>
    often((name) => renaming.toJson(renaming.fromJson(`{"${name}":1}`, Created))),
  'assigned properties': () => often((name) => renaming.toJson(Object.assign(new Note(), { [name]: 1 }))),
  'keys through a policy': () => often((name) => renaming.toJson(renaming.fromJson(`{"${name}":1}`, byName))),
  'complex keys': () => often((name) => serializer.toJson(serializer.fromJson(`{"[\\"${name}\\"]":1}`, byTuple))),
  'lists of flags': () =>
    often((_, round) => serializer.fromJson(serializer.toJson(2 ** 20 - 1 - round, { type: flags }), flags)),
  'unknown enum names': () => often((name) => serializer.fromJson(`"${name}"`, flags)),
  'unknown tags': () => often((name) => serializer.fromJson(`{"kind":"${name}"}`, Pet)),
  'unknown types and ids': () => often((name) => knowing.fromJson(`{"$id":"${name}","$type":"${name}"}`, t.dynamic)),
  'groups and versions': () => often((name, version) => serializer.toJson(new Note(), { groups: [name], version })),
};

async function inUse(): Promise<number> {
  // A weak reference lasts to the end of its turn, and buffers are freed a turn after they are collected.
  for (let round = 0; round < 3; round++) {
    await new Promise((resolve) => setTimeout(resolve));
    globalThis.gc!();
  }
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

const results: unknown[] = [];

async function main(): Promise<void> {
  const growth: Record<string, number> = {};
  let before = await inUse();
  for (const [name, scenario] of Object.entries(SCENARIOS)) {
    results.push(await scenario());
    const after = await inUse();
    growth[name] = after - before;
    before = after;
  }
  console.log(JSON.stringify(growth));
}

void main();
