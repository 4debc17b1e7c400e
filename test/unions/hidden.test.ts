import { JsonIgnore, JsonProperty, JsonType, t, type Type } from 'keywise';
import { make, serializer, write, writeFailure } from '../support';

class User {
  @JsonType(String) name = '';
  @JsonIgnore() password = '';
}

class Login {
  @JsonType(String) name = '';
  @JsonType(String) password = '';
}

class Post {
  @JsonType(User) author?: User;
}

class Draft {
  @JsonType(t.json) author?: unknown;
  @JsonType(Number) step = 0;
}

const row = Object.freeze({ name: 'a', password: 'secret' });

test.each<[string, unknown, Type]>([
  ['[{"name":"a"}]', [row], t.union([Login], [User])],
  ['[{"name":"a"}]', new Set([row]), t.union(t.set(Login), t.set(User))],
  ['[{"name":"a"},1]', [row, 1], t.union([User], t.json)],
  ['{"name":"a"}', row, t.union(t.oneOrMany(User), t.json)],
  ['{"k":{"name":"a"}}', new Map([['k', row]]), t.union(t.map(String, Login), t.map(String, User))],
  ['{"author":{"name":"a"},"step":1}', { author: row, step: 1 }, t.union(Post, Draft)],
  ['[{"author":{"name":"a"},"other":1}]', [{ author: row, other: 1 }], t.union([Post], t.json)],
])('a plain object lacks what a class in another alternative hides: %s', (json, value, type) => {
  expect(write(value, type)).toBe(json);
  expect(serializer.toPlain(value, { type })).toEqual(JSON.parse(json));
});

test('an instance is written by its own class alone', () => {
  expect(write([make(Login, row)], t.union([Login], [User]))).toBe('[{"name":"a","password":"secret"}]');
});

test('a class that writes the object still sees what it hides', () => {
  class Account extends User {
    @JsonProperty() get isLocked() {
      return !this.password;
    }
  }
  class Owned {
    @JsonType(Account) author?: Account;
  }
  expect(write({ author: row }, t.union(Owned, Post))).toBe('{"author":{"name":"a","isLocked":false}}');
});

test('a shared object stays one, and a cycle is refused', () => {
  const type = t.union([Login], [User]);
  expect(write([row, row], type, serializer.with({ references: 'preserve' }))).toBe(
    '{"$id":"1","$values":[{"$id":"2","name":"a"},{"$ref":"2"}]}',
  );
  const loop: Record<string, unknown> = { author: row };
  loop.self = loop;
  expect(writeFailure(loop, t.union(Post, t.json)).code).toBe('cycle');
});
