// The classes of Interop.cs.
import { JsonSubTypes, JsonType, t } from 'keywise';

export class Person {
  name = '';
  @JsonType(() => Person) manager: Person | null = null;
  @JsonType([() => Person]) reports: Person[] | null = null;
}

export class Team {
  @JsonType(Person) lead = new Person();
  @JsonType([Person]) members: Person[] = [];
  @JsonType([Person]) onCall: Person[] = [];
  @JsonType(t.map(t.int32, Person)) desks = new Map<number, Person>();
  @JsonType(t.map(t.int32, Person)) lockers = new Map<number, Person>();
  @JsonType(t.tuple(t.int32, Person)) first: [number, Person] | null = null;
}

export class Rota {
  @JsonType([Person]) early: Person[] = [];
  @JsonType([Person]) late: Person[] = [];
}

export const PAIR = t.tuple(t.int32, String);

export class Bookings {
  @JsonType(PAIR) morning: [number, string] | null = null;
  @JsonType(PAIR) evening: [number, string] | null = null;
}

/** System.Text.Json tells animals apart by tags, and Json.NET by their type names. */
export function shelterClasses(hasTags: boolean) {
  class Animal {
    name = '';
  }
  class Dog extends Animal {
    bark = 0;
  }
  class Cat extends Animal {}
  if (hasTags)
    JsonSubTypes({ discriminator: '$type', types: () => ({ dog: Dog, cat: Cat }), fallback: Animal })(Animal);

  class Shelter {
    @JsonType(Animal) mascot = new Animal();
    @JsonType([Animal]) animals: Animal[] = [];
    @JsonType(t.map(t.int32, Animal)) pens = new Map<number, Animal>();
    @JsonType(Uint8Array) logo = new Uint8Array();
    @JsonType(PAIR) licence: [number, string] | null = null;
  }
  return { Animal, Dog, Cat, Shelter };
}

export class Box<T> {
  @JsonType(t.param(0)) item!: T;
}

const { int32 } = t;

export class Tuples {
  @JsonType(PAIR) pair: unknown;
  @JsonType(t.tuple(t.int64, t.tuple(Boolean, Number))) nested: unknown;
  @JsonType(t.tuple(int32, int32, int32, int32, int32, int32, int32, int32, String)) long: unknown;
}

export const Zone = { Dock: 0, HighBay: 7 } as const;
