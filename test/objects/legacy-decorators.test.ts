import { Exclude, Expose, Transform } from 'class-transformer';
import { JsonConverter, JsonProperty, JsonType, Serializer } from 'keywise';
import { mistake, read, write } from '../support';

test.each([JsonType(Date), JsonProperty(), JsonConverter({ write: String })])(
  'refuses a parameter, and shows the way: %#',
  (decorator) => {
    const onParameter = decorator as unknown as ParameterDecorator;
    class Event {}
    expect(mistake(() => onParameter(Event, undefined, 0))).toContain('constructorParams');
    expect(mistake(() => onParameter(Event.prototype, 'method', 0))).toContain('cannot decorate a parameter');
  },
);

test('writes a declared message of an Error', () => {
  class Failure extends Error {
    @JsonProperty() declare message: string;
  }
  expect(write(new Failure('no'))).toBe('{"message":"no"}');
});

test('keeps the default of an absent member whose @Transform finds nothing to convert', () => {
  class Paging {
    @Expose() @Transform(({ value }) => Number(value)) page = 1;
    @Expose() @Transform(({ value }) => new Date(value)) since = new Date(0);
    @Expose() @Transform(({ obj }) => obj.size * 2) double = 0;
  }
  expect(read('{"size":2}', Paging)).toEqual({ page: 1, since: new Date(0), double: 4 });
  expect(read('{"page":"x"}', Paging).page).toBeNaN();
});

test('hides what class-transformer hides or masks in a spread copy', () => {
  class Account {
    name = 'ann';
    @Exclude() pin = 1234;
  }
  class Card {
    @Transform(() => '****') digits = '1234';
  }
  class Wallet {
    account = new Account();
    card = new Card();
  }
  const wallet = Object.assign(new Wallet(), structuredClone(new Wallet()));
  expect(write(wallet)).toBe('{"account":{"name":"ann"},"card":{"digits":"****"}}');
});

test("keeps a class under @Exclude closed against unknownMembers: 'keep'", () => {
  @Exclude()
  class Closed {
    @Expose() name = '';
  }
  expect({ ...read('{"admin":true}', Closed, new Serializer({ unknownMembers: 'keep' })) }).toEqual({ name: '' });
});
