import { Expose, instanceToPlain, plainToInstance, Type } from 'class-transformer';
import { Serializer } from 'keywise';
import { failure, make, serializer } from '../support';

// The rows of docs/class-transformer.md that are choices rather than mended faults. Each shows both libraries.

class Item {
  n = 0;
}
class Cat {
  kind = 'unset';
}

class Subject {
  @Expose() count?: number;
  @Expose() day?: Date;
  @Type(() => Item) item?: Item;
  @Type(() => Date) at?: Date;
  @Type(() => Buffer) bytes?: Buffer;
  @Type(() => Object, { discriminator: { property: 'kind', subTypes: [{ name: 'cat', value: Cat }] } }) pet: unknown;
  anything: unknown;
  set alias(value: number) {
    this.anything = value;
  }
}

const ERROR = Symbol('an error');

test.each<[string, object, (subject: Subject) => unknown, unknown, unknown]>([
  ['an unknown member', { other: 1 }, (subject) => 'other' in subject, true, false],
  ['an undecorated setter', { alias: 1 }, ({ anything }) => anything, 1, undefined],
  ['a string for an emitted number', { count: '12' }, ({ count }) => count, '12', ERROR],
  ['an emitted Date', { day: '1970-01-01' }, ({ day }) => day, '1970-01-01', new Date(0)],
  ['a scalar for a class', { item: 1 }, ({ item }) => item, 1, ERROR],
  ['an array for one object', { item: [] }, ({ item }) => typeof item, 'object', ERROR],
  ['another letter case', { COUNT: 1 }, ({ count }) => count, undefined, 1],
  [
    'a date without a zone',
    { at: '2026-03-05T10:00' },
    ({ at }) => at,
    new Date(2026, 2, 5, 10),
    new Date('2026-03-05T10:00Z'),
  ],
  ['a date in words', { at: 'March 5, 2026' }, ({ at }) => at, new Date(2026, 2, 5), ERROR],
  ['a Buffer', { bytes: 'aGk=' }, ({ bytes }) => String(bytes), 'aGk=', 'hi'],
  ['an unknown tag', { pet: { kind: 'dog', legs: 4 } }, ({ pet }) => pet, { legs: 4 }, ERROR],
  ['a tag that is a member', { pet: { kind: 'cat' } }, ({ pet }) => (pet as Cat).kind, 'unset', 'cat'],
])('reading differs on %s', (_, data, look, theirs, ours) => {
  const json = JSON.stringify(data);
  expect(look(plainToInstance(Subject, JSON.parse(json) as object))).toEqual(theirs);
  if (ours === ERROR) expect(failure(() => serializer.fromJson(json, Subject)).name).toBe('ReadError');
  else expect(look(serializer.fromJson(json, Subject))).toEqual(ours);
});

test.each<[string, keyof Subject, unknown, unknown, unknown]>([
  ['a Date', 'day', new Date(0), new Date(0), '1970-01-01T00:00:00.000Z'],
  ['a bigint', 'anything', 1n, 1n, '1'],
  ['a Buffer', 'bytes', Buffer.from('hi'), Buffer.from('hi'), 'aGk='],
  ['a plain object for a class', 'item', { n: 1, other: 2 }, { n: 1, other: 2 }, { n: 1 }],
  ['a scalar for a class', 'item', 'id', 'id', ERROR],
  ['a promise', 'anything', Promise.resolve(1), expect.any(Promise), ERROR],
  [
    'toJSON',
    'anything',
    make(
      class {
        n = 1;
        toJSON() {
          return 'text';
        }
      },
    ),
    { n: 1 },
    'text',
  ],
])('writing differs on %s', (_, key, value, theirs, ours) => {
  const subject = make(Subject, { [key]: value });
  expect(instanceToPlain(subject)[key]).toEqual(theirs);
  if (ours === ERROR)
    expect(failure(() => serializer.toPlain(subject))).toMatchObject({ name: 'WriteError', path: `$.${key}` });
  else expect(serializer.toPlain(subject)).toEqual({ [key]: ours });
});

test('a class with @Expose() stays open under the option that closes the others', () => {
  @Expose()
  class Open {
    n = 0;
  }
  expect(plainToInstance(Open, { n: 1 }, { excludeExtraneousValues: true }).n).toBe(0);
  expect(new Serializer({ members: 'declared' }).fromPlain({ n: 1 }, Open).n).toBe(1);
});

test('coerce stands for enableImplicitConversion', () => {
  const data = { count: '12', day: '1970-01-01' };
  const theirs = plainToInstance(Subject, data, { enableImplicitConversion: true });
  expect(new Serializer({ coerce: true }).fromPlain(data, Subject)).toEqual(theirs);
  expect(theirs.count).toBe(12);
});

test("references: 'ignoreCycles' stands for enableCircularCheck", () => {
  const subject = make(Subject, { count: 1 });
  subject.anything = { back: subject, list: [subject, 2] };
  const theirs = instanceToPlain(subject, { enableCircularCheck: true });
  expect(new Serializer({ references: 'ignoreCycles' }).toPlain(subject)).toEqual(theirs);
  expect(() => instanceToPlain(subject)).toThrow('call stack');
  expect(failure(() => serializer.toPlain(subject))).toMatchObject({ code: 'cycle', path: '$.anything.back' });
});
