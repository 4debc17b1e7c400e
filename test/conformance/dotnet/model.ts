// The TypeScript side of the C# types that the tables were recorded with.
import { DictionaryKeys, DictionaryValues, JsonExtensionData, JsonProperty, JsonSubTypes, JsonType, t } from 'keywise';

export const Color = { Red: 1, DarkBlue: 2, HTTPGreen: 3, Minus: -1 } as const;

export const ENUMS: Record<string, Record<string, number>> = {
  Color,
  Perm: { None: 0, Read: 1, WriteAll: 2, ReadWrite: 3, Exec: 4, Admin: 8 },
  NoZero: { A: 1, B: 2 },
  Plain: { A: 1, B: 2, C: 4 },
  Alias: { First: 1, Second: 1, Third: 1, Zed: 2, Able: 2 },
  Cased: { Ab: 1, AB: 2, ab: 3 },
  Named: { OnHold: 1, InProgress: 2, PlainOne: 3 },
  StjNamed: { OnHold: 1 },
};

class Pt {
  @JsonType(t.int32) x = 0;
  @JsonType(t.int32) y = 0;
}

class Cx {
  id = 0;
}

class Sku {
  code = '';
}

export class Cell {
  r = 0;
  c = 0;
}

class KeyValuePair {
  key = 0;
  value = '';
}

class RecKey {
  a = 0;
  b = '';
}

class Holder {
  @JsonType(t.map(Color, t.nullable(String))) byColor: Map<number, string | null> | null = null;
  @JsonType(String) userName: string | null = null;
}

class Explicit {
  @JsonProperty('MyName') a = 0;
  otherName = 0;
}

class Ext {
  knownProp = 0;
  @JsonExtensionData() extra: Map<string, unknown> = new Map();
}

class Prefilled {
  @DictionaryKeys(String) @DictionaryValues(t.int32) map = new Map([['old', 1]]);
  @JsonType([t.int32]) list = [1];
}

export class Node {
  @JsonType(String) name: string | null = null;
  @JsonType(() => Node) next: Node | null = null;
}

export class Graph {
  @JsonType([Node]) l1: Node[] | null = null;
  @JsonType([Node]) l2: Node[] | null = null;
  @JsonType([Node]) arr: Node[] | null = null;
  @JsonType(t.map(t.int32, Node)) d1: Map<number, Node> | null = null;
  @JsonType(t.map(t.int32, Node)) d2: Map<number, Node> | null = null;
  @JsonType(Pt) p = new Pt();
}

export class Box {
  @JsonType(t.param(0)) item: unknown = null;
}

class Inner {}

function animals() {
  class Animal {
    @JsonType(String) name: string | null = null;
  }
  class Dog extends Animal {
    bark = 0;
  }
  class Cat extends Animal {}
  return { Animal, Dog, Cat };
}

const COMMON = { Pt, Cx, Sku, Cell, KeyValuePair, RecKey, Holder, Explicit, Ext, Prefilled, Node, Graph, Box, Inner };

export const JSON_NET_CLASSES = { ...COMMON, ...animals() };
export const STJ_CLASSES = { ...COMMON, ...animals() };

const { Animal, Dog, Cat } = STJ_CLASSES;
const TAGS = new Map<string | number, typeof Animal>([
  ['dog', Dog],
  [2, Cat],
]);
JsonSubTypes({ discriminator: '$type', types: () => TAGS, fallback: () => Animal })(Animal);
