import { JsonType, t } from 'keywise';
import { make } from '../support';

class Circle {
  @JsonType(t.literal('circle')) kind = 'circle' as const;
  @JsonType(Number) radius = 0;
}

class Label {
  @JsonType(String) text = '';
}

class Unions {
  @JsonType([t.literal('a', 1, true, null)]) literals: unknown[] = [];
  @JsonType([t.union(t.int32, t.int64, Date, String, Boolean)]) scalars: unknown[] = [];
  @JsonType([t.union(Circle, Label, [Number], t.map(String, Boolean))]) objects: unknown[] = [];
  @JsonType(t.map(t.union(t.int32, t.literal('default')), String)) keys = new Map<number | 'default', string>();
  @JsonType(t.oneOrMany(String)) listed: string[] = [];
  @JsonType([t.oneOrMany(String, { collapse: true })]) collapsed: string[][] = [];
  @JsonType(t.tuple(String, t.rest(Number))) row: [string, ...number[]] = [''];
}

export const unions = make(Unions, {
  literals: ['a', 1, true, null],
  scalars: [1, 2n ** 60n, new Date('2024-02-29T13:05:09.120Z'), 'text', false],
  objects: [make(Circle, { radius: 2 }), make(Label, { text: 'a' }), [1.5], new Map([['on', true]])],
  keys: new Map<number | 'default', string>([
    ['default', 'other'],
    [404, 'missing'],
  ]),
  listed: ['a'],
  collapsed: [[], ['a'], ['a', 'b']],
  row: ['a', 1, 2],
});

class Drawing {
  @JsonType(t.byMember('tool', { compass: Circle, pen: Label })) result: Circle | Label | null = null;
  @JsonType(String) tool = 'compass';
}

export const byMember = make(Drawing, { result: make(Label, { text: 'a' }), tool: 'pen' });
