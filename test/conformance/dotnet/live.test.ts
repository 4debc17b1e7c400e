// Everything that runs C# is in this file, since two first runs at once would assemble the toolchain over each other.
import { readFileSync } from 'node:fs';
import { JsonExtensionData, JsonType, Serializer, t, type SerializerOptions, type Type } from 'keywise';
import * as presets from 'keywise/dotnet';
import { temporalConverters } from 'keywise/temporal';
import { Temporal } from '../../integrations/temporal/polyfill';
import { failure, make } from '../../support';
import { sharedPath } from '../shared';
import { FIRST_RUN_MILLIS, runCSharp, startInterop, type Library } from './csharp';
import { fingerprint, respell } from './display';
import { Bookings, Box, PAIR, Person, Rota, shelterClasses, Team, Tuples, Zone } from './interop';
import { randomKeys } from './random-keys';
import * as warehouse from './warehouse';

const LIBRARIES: Library[] = ['systemTextJson', 'aspNetCore', 'jsonNet'];

jest.setTimeout(FIRST_RUN_MILLIS);

function serializerFor(library: Library, options: SerializerOptions = {}) {
  const preset = presets[library];
  const converters = [...preset.converters, ...temporalConverters(Temporal)];
  return new Serializer({ ...preset, converters, indent: 2, ...options });
}

test.each(LIBRARIES)('%s turns our copy of its warehouse report back into the original bytes', (library) => {
  const original = readFileSync(sharedPath(`dotnet/documents/warehouse.${library}.json`));
  const serializer = serializerFor(library);
  const report = serializer.fromJson(original, warehouse.Warehouse);
  expect(report.id).toBe(9007199254740993n);
  expect(String(report.countedAt)).toBe('2026-03-05T06:07:08.1234567+05:30[+05:30]');
  expect(report.notes.get(warehouse.Handling.Fragile | warehouse.Handling.TwoPerson)).toContain('Gläser <oben>');
  expect(report.stock.get('0a1b2c3d-4e5f-6071-8293-a4b5c6d7e8f9')).toStrictEqual(
    new warehouse.Stock('Oat milk', 240, '1.50', warehouse.Zone.ColdStore),
  );
  expect(report.dailyCost.get(new Temporal.PlainDate(2026, 3, 4))?.get(warehouse.Zone.Dock)).toBe('10.10');
  expect(report.dwell.get(Temporal.Duration.from({ minutes: 15 }))).toBe(40);

  const ours = `${serializer.toJson(report)}\n`;
  // Only the choice of escapes differs before the echo.
  const unescaped = original.toString().replace(/"(?:\\.|[^"\\])*"/g, (text) => JSON.stringify(JSON.parse(text)));
  expect(ours).toBe(unescaped);
  const echo = runCSharp(sharedPath('dotnet/documents/Warehouse.cs'), [library, 'echo'], ours);
  expect(echo).toBe(original.toString());
});

describe('with a running C# program', () => {
  let dotnet: ReturnType<typeof startInterop>;
  beforeAll(() => {
    dotnet = startInterop();
  });
  afterAll(() => dotnet.stop());

  /** Reads .NET's sample, and checks that .NET makes the same sample of what we write. */
  async function exchange<const T extends Type>(
    [library, settings, sample]: [Library, string, string],
    type: T,
    options?: SerializerOptions,
  ) {
    const serializer = serializerFor(library, options);
    const original = await dotnet.ask(library, settings, sample);
    const value = serializer.fromJson(original, type);
    expect(await dotnet.ask(library, settings, sample, serializer.toJson(value, { type }))).toBe(original);
    return value;
  }

  describe.each(LIBRARIES)('%s', (library) => {
    test('writes random keys and values as we do', async () => {
      const serializer = serializerFor(library);
      const { Keys, keys } = randomKeys(library, 1000);
      const ours = serializer.toJson(keys);
      const theirs = await dotnet.ask(library, '', 'keys', ours);
      const keyTexts = (json: string) => json.match(/^ +"(?:\\.|[^"\\])*"(?=:)/gms)!.map(respell);
      expect(keyTexts(theirs)).toEqual(keyTexts(ours));

      const read = serializer.fromJson(theirs, Keys);
      for (const [name, map] of Object.entries(keys)) {
        const expected = [...map.keys()].map((key) => fingerprint(key));
        const exact = (value: unknown) => fingerprint(name === 'floats' ? Math.fround(Number(value)) : value);
        expect([...read[name].keys()].map(exact)).toEqual(expected);
        // Json.NET gives a whole decimal a fraction, so those are compared by their digits.
        if (name === 'decimals')
          expect(respell(String([...read[name].values()]))).toBe(respell(String([...map.keys()])));
        else expect([...read[name].values()].map(exact)).toEqual(expected);
      }
    });

    test('exchanges a graph with cycles, shared lists and shared dictionaries', async () => {
      const team = await exchange([library, 'references', 'team'], Team, { references: 'preserve' });
      const [ann, bo] = team.members;
      expect(ann).toBe(team.lead);
      expect(bo.manager).toBe(ann);
      expect(ann.reports![0]).toBe(bo);
      expect(team.onCall).toBe(team.members);
      expect(team.lockers).toBe(team.desks);
      expect([...team.desks.keys()]).toEqual([10, 2]);
    });

    test('writes shared objects in members that our class lacks, and we find them there', async () => {
      class Duty {
        @JsonType([Person]) onCall: Person[] = [];
        @JsonType(t.map(t.int32, Person)) lockers = new Map<number, Person>();
      }
      const json = await dotnet.ask(library, 'references', 'team');
      const { onCall, lockers } = serializerFor(library, { references: 'preserve' }).fromJson(json, Duty);
      expect(onCall.map(({ name }) => name)).toEqual(['Ann', 'Bo']);
      expect(onCall[1].manager).toBe(onCall[0]);
      expect(lockers.get(10)).toBe(onCall[1]);
    });

    test('exchanges a graph with C# arrays, which cannot have an $id', async () => {
      const settings = library === 'jsonNet' ? 'objectReferences' : 'references';
      const rota = await exchange([library, settings, 'rota'], Rota, { references: 'preserveObjects' });
      expect(rota.late[0]).toBe(rota.early[1]);
      const withIds = serializerFor(library, { references: 'preserve' }).toJson(rota);
      await expect(dotnet.ask(library, settings, 'rota', withIds)).rejects.toThrow(/array/);
    });

    test('refers to one Tuple twice, and we read it', async () => {
      const json = await dotnet.ask(library, 'references', 'bookings');
      const bookings = serializerFor(library, { references: 'preserve', unknownMembers: 'error' }).fromJson(
        json,
        Bookings,
      );
      expect(bookings.morning).toEqual([1, 'a']);
      expect(bookings.evening).toBe(bookings.morning);
    });

    test('exchanges tuples, nested and of more than seven items', async () => {
      expect(await exchange([library, '', 'tuples'], Tuples)).toEqual({
        pair: [1, 'a'],
        nested: [9007199254740993n, [true, 0.5]],
        long: [1, 2, 3, 4, 5, 6, 7, 8, 'i'],
      });
    });
  });

  describe('System.Text.Json', () => {
    test.each(['', 'references'])('exchanges derived types by their tags (%s)', async (settings) => {
      const { Animal, Dog, Cat, Shelter } = shelterClasses(true);
      const references = settings ? 'preserve' : 'error';
      const shelter = await exchange(['systemTextJson', settings, 'shelter'], Shelter, { references });
      expect([shelter.mascot, ...shelter.animals].map((animal) => animal.constructor)).toEqual([Dog, Cat, Animal]);
    });

    test('writes enum names under a policy as we do', async () => {
      const type = t.map(Zone, Zone);
      const options: SerializerOptions = { enumValues: 'name', enumPolicy: 'snake_case', keyPolicy: 'snake_case' };
      const serializer = serializerFor('systemTextJson', options);
      const original = await dotnet.ask('systemTextJson', 'snakeEnums', 'zones');
      expect(serializer.toJson(serializer.fromJson(original, type), { type })).toBe(original);
    });

    test('reads as deep as the preset writes, and no deeper', async () => {
      const nested = (depth: number) => '['.repeat(depth) + ']'.repeat(depth);
      const serializer = serializerFor('systemTextJson');
      await dotnet.ask('systemTextJson', '', 'json', serializer.toJson(JSON.parse(nested(64))));
      await expect(dotnet.ask('systemTextJson', '', 'json', nested(65))).rejects.toThrow(/depth/);
      expect(failure(() => serializer.toJson(JSON.parse(nested(65)))).code).toBe('limit_exceeded');
    });
  });

  describe('Json.NET', () => {
    const { Animal, Dog, Cat, Shelter } = shelterClasses(false);
    const animals = { 'Demo.Dog, Program': Dog, 'Demo.Cat, Program': Cat };

    test.each(['Auto', 'Auto references', 'Objects', 'All', 'All fullNames'])(
      'exchanges subclasses by their type names (%s)',
      async (settings) => {
        const shelter = await exchange(['jsonNet', settings, 'shelter'], Shelter, {
          knownTypes: { ...animals, 'Demo.Animal': Animal, 'Demo.Shelter': Shelter },
          references: settings.includes('references') ? 'preserve' : 'error',
          unknownMembers: 'error',
        });
        expect([shelter.mascot, ...shelter.animals].map((animal) => animal.constructor)).toEqual([Dog, Cat, Animal]);
        expect(shelter.pens.get(7)).toStrictEqual(make(Dog, { name: 'Rex', bark: 3 }));
      },
    );

    const CORE = 'System.Private.CoreLib';
    const argumentsOf = (...names: string[]) => `[${names.map((name) => `[${name}]`).join()}], ${CORE}`;
    const everyName = {
      ...animals,
      'Demo.Animal, Program': Animal,
      'Demo.Shelter, Program': Shelter,
      [`System.Collections.Generic.List\`1${argumentsOf('Demo.Animal, Program')}`]: [Animal] as const,
      [`System.Collections.Generic.Dictionary\`2${argumentsOf(`System.Int32, ${CORE}`, 'Demo.Animal, Program')}`]:
        t.map(t.int32, Animal),
      [`System.Byte[], ${CORE}`]: Uint8Array,
      [`System.Tuple\`2${argumentsOf(`System.Int32, ${CORE}`, `System.String, ${CORE}`)}`]: PAIR,
    };

    test.each<[string, SerializerOptions]>([
      ['Objects', { typeNames: 'objects' }],
      ['All', { typeNames: 'all' }],
    ])('writes under TypeNameHandling.%s the very text that we do', async (settings, options) => {
      // Json.NET puts a subclass's own members first.
      const serializer = serializerFor('jsonNet', { ...options, knownTypes: everyName, order: 'source' });
      const original = await dotnet.ask('jsonNet', settings, 'shelter');
      expect(serializer.toJson(serializer.fromJson(original, Shelter))).toBe(original);
    });

    test.each<[string, SerializerOptions]>([
      ['Objects objectReferences', { typeNames: 'objects', references: 'preserveObjects' }],
      ['All references', { typeNames: 'all', references: 'preserve' }],
      [
        'All',
        {
          typeNames: 'all',
          knownTypes: { ...animals, 'Demo.Animal, Program': Animal, 'Demo.Shelter, Program': Shelter },
        },
      ],
    ])('reads our names under %s', async (settings, options) => {
      const shelter = await exchange(['jsonNet', settings, 'shelter'], Shelter, { knownTypes: everyName, ...options });
      expect(shelter.pens.get(7) === shelter.mascot).toBe(options.references !== undefined);
    });

    test.each(['references', 'Auto references', 'Objects objectReferences', 'All references'])(
      'exchanges a graph that we read without a class (%s)',
      async (settings) => {
        const references = settings.includes('objectReferences') ? 'preserveObjects' : 'preserve';
        // The order keeps a dictionary's $type before its integer keys.
        const team = await exchange(['jsonNet', settings, 'team'], t.json, { references, order: 'source' });
        const { Lead, Members, Desks, Lockers } = team as Record<string, Record<string, Record<string, unknown>>>;
        expect(Members).toHaveLength(2);
        expect(Members[0]).toBe(Lead);
        expect(Members[1].Manager).toBe(Lead);
        expect(Lockers).toBe(Desks);
      },
    );

    test('writes a named C# array, which is an array in extension data', async () => {
      class Open {
        @JsonExtensionData() rest: Record<string, { Name: string }[]> = {};
      }
      const json = await dotnet.ask('jsonNet', 'All references', 'rota');
      expect(json).toContain('Demo.Person[], Program');
      const { rest } = serializerFor('jsonNet', { references: 'preserve' }).fromJson(json, Open);
      expect(rest.Early.map(({ Name }) => Name)).toEqual(['Ann', 'Bo']);
      expect(rest.Late[0]).toBe(rest.Early[1]);
    });

    test('writes a $ref, which we refuse without references', async () => {
      const json = await dotnet.ask('jsonNet', 'objectReferences', 'rota');
      const error = failure(() => serializerFor('jsonNet').fromJson(json, Rota));
      expect([error.code, error.path]).toEqual(['bad_reference', '$.Early[0].Reports[0].Manager.$ref']);
    });

    test.each(['Auto', 'All', 'All fullNames'])('exchanges generic types under t.dynamic (%s)', async (settings) => {
      const bag = await exchange(['jsonNet', settings, 'bag'], t.map(String, t.dynamic), {
        knownTypes: {
          ...animals,
          'Demo.Box`1[[System.String, mscorlib]], Program': t.generic(Box, String),
          'Demo.Box`1[[System.Collections.Generic.Dictionary`2[System.String,System.Int32[]]]], Program': t.generic(
            Box,
            t.map(String, [t.int32]),
          ),
          'System.Collections.Generic.List`1[[System.Int32, mscorlib]], mscorlib': [t.int32],
          'System.Collections.Generic.Dictionary`2[[Demo.Zone, Program],[System.Int32]], mscorlib': t.map(
            Zone,
            t.int32,
          ),
          'System.Byte[], mscorlib': Uint8Array,
          'System.Tuple`2[System.Int32,System.String], mscorlib': PAIR,
        },
      });
      expect(Object.fromEntries(bag)).toStrictEqual({
        text: 'a',
        dog: make(Dog, { name: 'Rex', bark: 3 }),
        word: make(Box, { item: 'b' }),
        lists: make(Box, { item: new Map([['c', [1]]]) }),
        numbers: [1, 2],
        zones: new Map([[Zone.HighBay, 1]]),
        bytes: Uint8Array.of(1, 2),
        pair: [1, 'a'],
      });
    });

    test('writes tuple keys as we do', async () => {
      const type = t.map(t.tuple(t.int32, String, Boolean, Number, Zone, t.tuple(t.int32, t.int32)), t.int32);
      const original = await dotnet.ask('jsonNet', '', 'tupleKeys');
      const map = serializerFor('jsonNet').fromJson(original, type);
      expect(map.get([1, 'a b', true, 0.00001, Zone.HighBay, [2, 3]])).toBe(1);
      expect(serializerFor('jsonNet').toJson(map, { type })).toBe(original);
    });

    test('writes an ambiguous tuple key, which we refuse', async () => {
      const original = await dotnet.ask('jsonNet', '', 'ambiguousKeys');
      const error = failure(() => serializerFor('jsonNet').fromJson(original, t.map(t.tuple(String, String), t.int32)));
      expect(error.message).toContain('ambiguous');
    });

    test.each(['dotnet', 'microsoft'] as const)(
      'exchanges /Date(…)/ values under dateFormat %s',
      async (dateFormat) => {
        const type = t.tuple(Date, presets.dateTimeOffset(Temporal));
        const [date, zoned] = await exchange(['jsonNet', 'microsoftDates', 'times'], type, { dateFormat });
        expect(date.toISOString()).toBe('2026-03-05T06:07:08.120Z');
        expect(String(zoned)).toBe('2026-03-05T06:07:08-03:30[-03:30]');
      },
    );
  });
});
