import * as transformer from 'class-transformer';
import * as validator from 'class-validator';
import * as keywise from 'keywise';
import { Serializer, ValueMap } from 'keywise';
import ts from 'typescript';
import { failure, Gender, mistake, serializer } from '../support';

const MODES = {
  'legacy with metadata': { experimentalDecorators: true, emitDecoratorMetadata: true },
  legacy: { experimentalDecorators: true },
  standard: {},
};
const BUILDS = Object.entries(MODES).flatMap(([mode, options]) =>
  (['ES2020', 'ES2022'] as const).map((target) => ({ mode, target, options })),
);

describe.each(BUILDS)('$mode decorators for $target', ({ mode, target, options }) => {
  /** The class `Subject` of this source, as this build makes it. */
  function compile(source: string) {
    const scope = { ...transformer, ...validator, ...keywise, Gender };
    const compilerOptions = { ...options, target: ts.ScriptTarget[target], strict: true };
    const { outputText } = ts.transpileModule(source, { compilerOptions });
    return new Function(...Object.keys(scope), `${outputText}; return Subject;`)(
      ...Object.values(scope),
    ) as new () => Record<string, unknown>;
  }
  const emits = mode === 'legacy with metadata';

  describe('choose the container', () => {
    const json = '{"votes":{"Female":1}}';
    const map = new Map([[Gender.Female, 1]]);
    const subject = (field: string, settings = '{}') =>
      compile(`class Subject { @DictionaryKeys(Gender, ${settings}) ${field} }`);

    test.each([
      ['votes = new Map()', '{}', map],
      ['votes: ReadonlyMap<Gender, number> | null = new Map()', '{}', map],
      ['votes: Record<Gender, number> = {}', '{}', { 1: 1 }],
      ['votes?: Votes', "{ container: 'map' }", map],
      ['votes?: Votes', "{ container: 'record' }", { 1: 1 }],
      ['votes: unknown = {}', "{ container: 'map' }", map],
      ['votes: unknown = new Map()', "{ container: 'record' }", { 1: 1 }],
    ])('of %s with %s', (field, settings, expected) => {
      expect(serializer.fromJson(json, subject(field, settings)).votes).toStrictEqual(expected);
    });

    test('of an accessor by its initializer', () => {
      expect(serializer.fromJson(json, subject('accessor votes = new ValueMap()')).votes).toStrictEqual(
        new ValueMap(map),
      );
    });

    test('by an emitted Map, and else name the fix', () => {
      const read = () => serializer.fromJson(json, subject('votes?: Map<Gender, number>'));
      if (emits) expect(read().votes).toStrictEqual(map);
      else expect(mistake(read)).toContain("{ container: 'map' }");
    });

    test.each(['votes?: Record<Gender, number>', 'votes: Map<Gender, number> | null = null'])(
      'never by a guess: %s',
      (field) => {
        expect(mistake(() => serializer.fromJson(json, subject(field)))).toMatch(
          /^Subject\.votes may be a Map or a plain object/,
        );
      },
    );
  });

  test('read a field as the type that is emitted for another package’s decorator', () => {
    const Subject = compile('const Other = () => {}; class Subject { @Other since: Date = undefined! }');
    expect(serializer.fromJson('{"since":"1970-01-01"}', Subject).since).toEqual(emits ? new Date(0) : '1970-01-01');
  });

  describe('with a field that has neither decorator nor initializer', () => {
    // In a class with standard decorators, TypeScript keeps every field for any target.
    const hidesFields = target === 'ES2020';
    const showsIt = hidesFields && mode !== 'standard';

    test('read it, or say that the class shows no members', () => {
      const read = () => serializer.fromJson('{"name":"a"}', compile('class Subject { name!: string }'));
      if (!hidesFields) expect(read()).toEqual({ name: 'a' });
      else
        expect(failure(read)).toMatchObject({
          code: 'unknown_member',
          path: '$.name',
          message: expect.stringContaining('target ES2022'),
        });
    });

    test('read it, or refuse it where a decorated field is missing too', () => {
      const read = () =>
        serializer.fromJson(
          '{"id":1,"name":"a"}',
          compile('class Subject { @JsonProperty() id!: number; name!: string }'),
        );
      if (showsIt) expect(failure(read)).toMatchObject({ code: 'unknown_member', path: '$.name' });
      else expect(read()).toEqual({ id: 1, name: 'a' });
    });

    test('follow unknownMembers once it is set', () => {
      const Subject = compile('class Subject { name!: string }');
      expect(new Serializer({ unknownMembers: 'keep' }).fromJson('{"name":"a"}', Subject)).toEqual({ name: 'a' });
      expect(new Serializer({ unknownMembers: 'ignore' }).fromJson('{"name":"a"}', Subject)).toEqual(
        hidesFields ? {} : { name: 'a' },
      );
    });

    test('write it once it is set', () => {
      const instance = Object.assign(new (compile('class Subject { name!: string }'))(), { name: 'a' });
      expect(serializer.toJson(instance)).toBe('{"name":"a"}');
    });
  });

  test.each(
    mode === 'standard' ? ['@JsonProperty()'] : ['@JsonProperty()', '@Expose()', '@Type(() => String)', '@IsString()'],
  )('know a field by %s alone', (decorator) => {
    expect(serializer.fromJson('{"name":"a"}', compile(`class Subject { ${decorator} name!: string }`))).toEqual({
      name: 'a',
    });
  });
});
