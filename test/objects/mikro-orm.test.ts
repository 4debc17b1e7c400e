import * as mikro from '@mikro-orm/libsql';
import * as transformer from 'class-transformer';
import * as keywise from 'keywise';
import ts from 'typescript';
import { serializer, write } from '../support';

const SOURCE = `
  const { Entity, PrimaryKey, Property, ManyToOne, OneToMany, Collection, JsonProperty, JsonIgnore, Exclude, Expose } = scope;
  @Entity() class Team {
    @PrimaryKey() id!: number;
    @OneToMany(() => User, (user) => user.team) users: object = new Collection(this);
  }
  @Entity() class User {
    @PrimaryKey() id!: number;
    @Property() @JsonProperty('login') name!: string;
    @Property() @Expose() email!: string;
    @Property() city!: string;
    @Property() @JsonIgnore() password!: string;
    @Property() @Exclude() token!: string;
    @Property() @JsonProperty({ groups: ['admin'] }) salary!: number;
    @ManyToOne(() => Team, { nullable: true }) @JsonIgnore() team?: object;
  }
  @Entity() class Post {
    @PrimaryKey() id!: number;
    @Property() token!: string;
    @ManyToOne(() => User) author!: object;
    @ManyToOne(() => User, { ref: true }) editor!: object;
    @ManyToOne(() => User, { serializedName: 'by' }) reviewer!: object;
  }
  return { Team, User, Post };
`;

describe.each(['ES2021', 'ES2022'] as const)('MikroORM entities built for %s', (target) => {
  const { outputText } = ts.transpileModule(SOURCE, {
    compilerOptions: { target: ts.ScriptTarget[target], experimentalDecorators: true, emitDecoratorMetadata: true },
  });
  mikro.MetadataStorage.clear();
  const { Team, User, Post } = new Function('scope', outputText)({ ...mikro, ...transformer, ...keywise });
  const entities = [Team, User, Post];
  const shown = { id: 1, email: 'a@example.com', city: 'Oslo' };
  let orm: mikro.MikroORM;

  beforeAll(async () => {
    orm = await mikro.MikroORM.init({ entities, dbName: ':memory:' });
    await orm.schema.createSchema();
    const em = orm.em.fork();
    const team = em.create(Team, {});
    const user = em.create(User, { ...shown, name: 'ann', password: 'hush', token: 'hush', salary: 5, team });
    em.create(Post, { token: 'public', author: user, editor: user, reviewer: user });
    await em.flush();
  });
  afterAll(() => orm.close());

  const load = (type, populate: string[] = []) => orm.em.fork().findOneOrFail(type, 1, { populate } as never);

  test('are written with their decorated columns, although the prototype has only a setter for each', async () => {
    expect(JSON.parse(write(await load(User)))).toEqual({ ...shown, login: 'ann' });
    expect(JSON.parse(write({ ...shown, name: 'ann', password: 'hush' }, User))).toEqual({ ...shown, login: 'ann' });
  });

  test('are read and populated', async () => {
    const json = '{"login":"bob","city":"Rome","password":"chosen"}';
    expect(serializer.fromJson(json, User)).toMatchObject({ name: 'bob', city: 'Rome' });
    expect(serializer.populate(await load(User), json)).toMatchObject({ name: 'bob', city: 'Rome', password: 'hush' });
  });

  test("keep their hidden columns out of an undecorated owner's toJSON, also in a Reference", async () => {
    const post = await load(Post, ['author', 'editor', 'reviewer']);
    const user = { ...shown, name: 'ann' };
    expect(JSON.stringify(post)).toContain('hush');
    expect(JSON.parse(write(post))).toEqual({ id: 1, token: 'public', author: user, editor: user, by: user });
    expect(serializer.toPlain(post.editor, { groups: ['admin'] })).toEqual({ ...user, salary: 5 });
  });

  test('keep them out of a Collection', async () => {
    const team = await load(Team, ['users']);
    const users = [{ ...shown, name: 'ann' }];
    expect([JSON.parse(write(team)), JSON.parse(write(team.users))]).toEqual([{ id: 1, users }, users]);
  });
});
