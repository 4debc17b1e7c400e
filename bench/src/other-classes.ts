import { instanceToPlain, plainToInstance } from 'class-transformer';
import { JsonType, t, type Type } from 'keywise';
import { z } from 'zod';
import { serializer, uncompiledSerializer } from './contenders/keywise';

enum Level {
  Low,
  High,
}

const MEMBERS: [type: Type | undefined, make: () => unknown][] = [
  [String, () => 'text'],
  [Number, () => 1.5],
  [undefined, () => 'añejo'],
  [t.int32, () => 7],
  [Boolean, () => true],
  [Date, () => new Date(0)],
  [Level, () => Level.High],
  [undefined, () => ({ free: [1, 'form', null] })],
  [[String], () => ['a', 'b']],
  [t.map(String, Number), () => new Map([['a', 1]])],
  [t.map(Number, [Level]), () => new Map([[4, [Level.Low]]])],
  [t.record(Level, String), () => ({ [Level.Low]: 'low' })],
  [t.set(Number), () => new Set([1, 2])],
  [t.nullable(t.uuid), () => null],
];

/**
 * Takes a hundred classes of different shapes through the libraries whose code all classes share. An engine makes such
 * code much faster for one class alone than it can be in an application.
 */
export function exerciseOtherClasses(): void {
  const classes = Array.from({ length: 100 }, (_, number) => {
    const members = Array.from({ length: 3 + (number % 8) }, (_, index) => {
      const [type, make] = MEMBERS[(number + index * 3) % MEMBERS.length];
      return { name: `member${number}x${index}`, type, make };
    });
    const Other = class {
      constructor() {
        for (const { name, make } of members) Object.assign(this, { [name]: make() });
      }
    };
    for (const { name, type } of members) if (type) (JsonType(type) as PropertyDecorator)(Other.prototype, name);
    return { Other, schema: z.object(Object.fromEntries(members.map(({ name }) => [name, z.unknown()]))) };
  });
  for (let round = 0; round < 100; round++) {
    for (const { Other, schema } of classes) {
      const instance = serializer.fromJson(serializer.toJson(new Other()), Other);
      const plain = serializer.toPlain(instance);
      serializer.fromPlain(plain, Other);
      if (round >= 10) continue;
      uncompiledSerializer.fromJson(uncompiledSerializer.toJson(instance), Other);
      instanceToPlain(plainToInstance(Other, plain));
      schema.parse(plain);
    }
  }
}
