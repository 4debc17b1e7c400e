// Prints results that a time zone or a locale could change, and which of each the process has.
import { DictionaryKeys, JsonType, Serializer, t, type Type } from 'keywise';

enum Kind {
  Internal,
}

// In Turkish, the capital of i is İ, and the small form of I is ı.
class Item {
  @JsonType(Number) itemID = 0;
  @DictionaryKeys(Kind) kinds = new Map<Kind, number>();
}

const serializer = new Serializer();
const pattern = t.date({ pattern: 'dd.MM.yyyy HH:mm' });
const lateInTheYear = new Date(Date.UTC(2025, 11, 31, 23, 30));

function again(json: string, type: Type, writer = serializer): string {
  try {
    return writer.toJson(serializer.fromJson(json, type));
  } catch (error) {
    return String(error);
  }
}

const results = [
  // The clocks of Berlin and of St John's skip the second and the third of these.
  again('["2026-03-05","2026-03-29 02:30","2026-03-08T02:30:00","2026-01-01T00:00+0530"]', [Date]),
  serializer.toJson(new Map([[lateInTheYear, 1234567.5]]), { type: t.map(pattern, Number) }),
  again('"31.12.2025 23:30"', pattern),
  serializer.toJson(lateInTheYear, { type: t.date('microsoft') }),
  ...(['SNAKE_CASE', 'kebab-case'] as const).map((policy) =>
    again('{"ITEMID":7,"KINDS":{"internal":1}}', Item, new Serializer({ namingPolicy: policy, keyPolicy: policy })),
  ),
  serializer.toJson(new Map([[{ a: 1, ä: 4, Z: 2, I: 3 }, 1]]), { type: t.map(t.json, Number) }),
  again('[1234567.5]', [t.uint16]),
];
const machine = { offset: lateInTheYear.getTimezoneOffset(), locale: Intl.DateTimeFormat().resolvedOptions().locale };
console.log(JSON.stringify({ machine, results }));
