import * as keywise from 'keywise';
import { Serializer, type SerializerOptions } from 'keywise';
import mongoose from 'mongoose';
import * as typeorm from 'typeorm';
import ts from 'typescript';
import { failure, serializer } from '../support';

const SOURCE = `
  class Stamped { @CreateDateColumn() createdAt!: Date; }
  @Entity() class User extends Stamped {
    @PrimaryGeneratedColumn() id!: number;
    @Column() firstName!: string;
    @Column({ nullable: true }) avatarURL!: string;
    @Column() role: string = 'user';
    @BeforeInsert() trim() { this.firstName = this.firstName.trim(); }
  }
  class Declared { @Column() declare id: number; role = 'user'; }
  class Columns { @Column() id!: number; @Column() name!: string; }
  @JsonObject({ members: 'declared' }) class Closed { @Column() admin!: boolean; @JsonProperty() name = ''; }
  @JsonObject({ constructorParams: ['id'] }) class Frozen { @Column() at!: Date; constructor(readonly id: number) {} }
  class Open { @Column() id!: number; @JsonExtensionData() extras: Record<string, unknown> = {}; }
`;

describe.each(['ES2021', 'ES2022'] as const)('TypeORM entities built for %s', (target) => {
  const scope = { ...typeorm, ...keywise };
  const names = [
    'Entity',
    'Column',
    'CreateDateColumn',
    'PrimaryGeneratedColumn',
    'BeforeInsert',
    'JsonObject',
    'JsonProperty',
    'JsonExtensionData',
  ] as const;
  const compilerOptions = {
    target: ts.ScriptTarget[target],
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
  };
  const { outputText } = ts.transpileModule(SOURCE, { compilerOptions });
  const { User, Declared, Columns, Closed, Frozen, Open } = new Function(
    ...names,
    `${outputText}; return { User, Declared, Columns, Closed, Frozen, Open };`,
  )(...names.map((name) => scope[name])) as Record<string, new () => Record<string, unknown>>;
  const user = { createdAt: new Date(0), id: 1, firstName: 'Ann', avatarURL: 'a.png', role: 'admin' };

  test.each<SerializerOptions['namingPolicy']>([
    undefined,
    'PascalCase',
    'snake_case',
    'KEBAB-CASE',
    { write: (name) => `x${name}`, read: (name) => name.slice(1) },
  ])('keep their columns under the policy %s', (namingPolicy) => {
    const using = new Serializer({ namingPolicy });
    const json = using.toJson(Object.assign(new User(), user));
    expect(using.fromJson(json, User)).toEqual(user);
    expect(using.fromPlain(JSON.parse(json), User)).toEqual(user);
    expect(using.populate(new User(), json)).toEqual(user);
    expect(using.fromPlain(Object.assign(new User(), user), User)).toEqual(user);
    expect(using.toPlain({ ...user, hash: 'hush' }, { type: User })).toEqual(JSON.parse(json));
  });

  test('go to a database and come back', async () => {
    const source = await new typeorm.DataSource({ type: 'sqljs', entities: [User], synchronize: true }).initialize();
    const users = source.getRepository(User);
    await users.save(serializer.fromJson('{"firstName":" Ann ","createdAt":"2026-03-05T06:07:08Z"}', User));
    const [row] = await users.find();
    await source.destroy();
    expect(serializer.toPlain(row)).toEqual({
      id: 1,
      firstName: 'Ann',
      avatarURL: null,
      role: 'user',
      createdAt: '2026-03-05T06:07:08.000Z',
    });
  });

  test('check a column by its emitted type, in any letter case, and once', () => {
    expect(serializer.fromJson('{"FirstName":"Ann","junk":1}', User)).toEqual({ firstName: 'Ann', role: 'user' });
    expect(failure(() => serializer.fromJson('{"id":"x"}', User))).toMatchObject({ code: 'wrong_type', path: '$.id' });
    expect(failure(() => serializer.fromJson('{"id":1,"id":2}', User)).code).toBe('duplicate_key');
  });

  test('are written and read from a mongoose document, whose values are behind getters', () => {
    const Model = mongoose.model(
      `Row${target}`,
      new mongoose.Schema({ firstName: String, hash: String }, { id: false }),
    );
    const document = new Model({ firstName: 'Ann', hash: 'hush' });
    expect(serializer.toJson(document, { type: User })).toBe('{"firstName":"Ann"}');
    expect(serializer.fromPlain(document, User)).toEqual({ firstName: 'Ann', role: 'user' });
  });

  test("are written from a document's getters, whatever an earlier document had as its own", () => {
    class Row {
      get id() {
        return 2;
      }
      get name() {
        return 'b';
      }
    }
    const first = Object.defineProperty(new Row(), 'name', { value: 'a', enumerable: true });
    const written = new Serializer().toPlain([first, new Row()], { type: [Columns] });
    expect(written).toEqual([
      { id: 2, name: 'a' },
      { id: 2, name: 'b' },
    ]);
  });

  test('pass over an unknown member under a built-in policy where no column has come', () => {
    expect(new Serializer({ namingPolicy: 'snake_case' }).fromJson('{"role":"a","extra":1}', User)).toEqual({
      role: 'a',
    });
  });

  test('never have a decorated method set', () => {
    expect(serializer.fromJson('{"trim":1}', User).trim).toBe(User.prototype.trim);
  });

  test('have their columns with declare, without initializers, when immutable, and beside extension data', () => {
    expect(serializer.fromJson('{"id":1}', Declared)).toEqual({ id: 1, role: 'user' });
    expect(serializer.fromJson('{"id":1,"name":"a"}', Columns)).toEqual({ id: 1, name: 'a' });
    expect(serializer.toJson({ id: 1, name: 'a', other: 2 }, { type: Columns })).toBe('{"id":1,"name":"a"}');
    expect(serializer.fromJson('{"at":"1970-01-01","id":1}', Frozen)).toEqual({ id: 1, at: new Date(0) });
    expect(serializer.toPlain({ id: 1, at: new Date(0), other: 2 }, { type: Frozen })).toEqual({
      id: 1,
      at: '1970-01-01T00:00:00.000Z',
    });
    expect(serializer.fromJson('{"id":1,"x":2}', Open)).toEqual({ id: 1, extras: { x: 2 } });
  });

  test('stay closed to a column where only declared members count', () => {
    expect(serializer.fromJson('{"admin":true}', Closed).admin).toBeUndefined();
    expect(serializer.toJson({ admin: true, name: 'a' }, { type: Closed })).toBe('{"name":"a"}');
  });

  test('are read, or ask for ES2022, under a policy that cannot be undone', () => {
    const reversed = new Serializer({ namingPolicy: (name) => [...name].reverse().join('') });
    const read = () => reversed.fromJson('{"di":1}', User);
    if (target === 'ES2022') expect(read().id).toBe(1);
    else
      expect(failure(read)).toMatchObject({
        code: 'unknown_member',
        path: '$.di',
        message: expect.stringContaining('ES2022'),
      });
  });
});
