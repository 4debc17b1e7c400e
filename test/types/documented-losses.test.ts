// The manual warns of these. Each test shows the loss, and the declaration that the manual offers instead.
import { defineConverter, JsonProperty, JsonType, t } from 'keywise';
import { serializer } from '../support';

class Cat {
  lives = 9;
}

class Dog {
  tricks = 2;
}

test('a member that only its initializer types is read as that class, unless it is a union', () => {
  class Home {
    loose: Cat | Dog = new Cat();
    @JsonType(t.union(Cat, Dog)) stated: Cat | Dog = new Cat();
  }
  const { loose, stated } = serializer.fromJson('{"loose":{"tricks":2},"stated":{"tricks":2}}', Home);
  expect([loose, stated]).toStrictEqual([new Cat(), new Dog()]);
});

test('coerce makes a string of a boolean, unless a union takes both', () => {
  const type = t.tuple(String, t.union(String, Boolean));
  expect(serializer.with({ coerce: true }).fromJson('[true,true]', type)).toEqual(['true', true]);
});

test("a converter's own call lacks the groups, which its via has", () => {
  class Note {
    @JsonProperty({ groups: ['admin'] }) text = '';
  }
  const again = defineConverter({
    type: Note,
    write: (note: Note) => ({ ...note }),
    read: (data) => serializer.fromPlain(data, Note),
  });
  const through = defineConverter({ type: Note, via: [Note], write: (note: Note) => [note], read: ([note]) => note });
  const type = t.tuple(t.custom(again), t.custom(through));
  const notes = serializer.fromJson('[{"text":"a"},[{"text":"a"}]]', type, { groups: ['admin'] });
  expect(notes.map(({ text }) => text)).toEqual(['', 'a']);
});
