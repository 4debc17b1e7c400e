// Documents that are mostly long strings, text beyond ASCII or full-precision floats, where the engine's JSON is at its best.
import { JsonType, t } from 'keywise';
import { flat, random } from './data';

export class Article {
  @JsonType(t.int32) id = 0;
  @JsonType(String) title = '';
  @JsonType(String) body = '';
}

export class Message {
  @JsonType(t.int32) id = 0;
  @JsonType(String) author = '';
  @JsonType(String) text = '';
}

export class Route {
  @JsonType(String) name = '';
  @JsonType([[Number]]) coordinates: number[][] = [];
}

const ENGLISH = 'the river road was closed for repairs, so every delivery went over a hill and arrived late.'.split(
  ' ',
);
const CJK = [
  ['今天', '天气', '很好', '我们', '一起', '去', '公园', '散步', '，', '。'],
  ['明日の', '会議は', '午後', '三時から', 'です', 'よろしく', 'お願いします', '、', '。'],
  ['오늘 ', '주문한 ', '상품이 ', '내일 ', '도착할 ', '예정입니다. ', '감사합니다 '],
];

function prose(words: readonly string[], length: number, between: string): string {
  let text = '';
  while (text.length < length) text += words[random(words.length)] + between;
  return flat(text);
}

/** Every other body has paragraphs, whose line breaks need escapes. */
export function makeArticles(): Article[] {
  const body = (parts: number): string =>
    flat(Array.from({ length: parts }, () => prose(ENGLISH, 2000 / parts, ' ')).join('\n'));
  return Array.from({ length: 500 }, (_, id) =>
    Object.assign(new Article(), { id, title: prose(ENGLISH, 30, ' '), body: body(id % 2 ? 4 : 1) }),
  );
}

export function makeMessages(): Message[] {
  return Array.from({ length: 2000 }, (_, id) => {
    const words = CJK[id % CJK.length];
    return Object.assign(new Message(), { id, author: prose(words, 3, ''), text: prose(words, 20 + random(160), '') });
  });
}

export function makeRoutes(): Route[] {
  const degrees = (most: number): number => (random(2 ** 30) / 2 ** 29 - 1) * most * Math.SQRT1_2;
  return Array.from({ length: 100 }, (_, index) =>
    Object.assign(new Route(), {
      name: `route-${index}`,
      coordinates: Array.from({ length: 100 }, () => [degrees(180), degrees(90)]),
    }),
  );
}
