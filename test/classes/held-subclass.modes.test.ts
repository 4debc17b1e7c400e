import { JsonIgnore, JsonProperty, JsonType } from 'keywise';
import { serializer } from '../support';

class Login {
  @JsonType(String) name = '';
  @JsonType(String) password = '';
}

class SafeLogin extends Login {
  @JsonIgnore() override password = 'own';
}

class Session {
  @JsonType(Login) nested: Login = new SafeLogin();
  @JsonType(Login) @JsonProperty({ inline: true }) inlined: Login = new SafeLogin();
  @JsonProperty({ path: ['home', 'city'] }) city = 'Bath';
}

test('populate does not set what the class of the instance that is there ignores', () => {
  const login = { name: 'a', password: 'input' };
  const { nested, inlined } = serializer.populate(new Session(), { ...login, nested: login });
  expect([{ ...nested }, { ...inlined }]).toEqual(Array(2).fill({ name: 'a', password: 'own' }));
});

test('a copy does not take it from an inlined instance', () => {
  expect(serializer.fromPlain(new Session(), Session).inlined.password).toBe('');
});

test("a copy leaves alone an object that has a path's name", () => {
  const home = { zip: 1 };
  expect(serializer.fromPlain(Object.assign(new Session(), { home }), Session).city).toBe('Bath');
  expect(home).toEqual({ zip: 1 });
});
