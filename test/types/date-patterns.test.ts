import { t } from 'keywise';
import { expectRoundTrip, mistake, serializer } from '../support';

const DATE = new Date('2026-01-11T00:00:00Z');

test.each(['yyyyMd', 'Myyyyd', 'yyyy-MM-dd Hms', 'yyyy M1d'])('refuses the ambiguous pattern %s', (pattern) => {
  expect(mistake(() => serializer.toJson(DATE, { type: t.date({ pattern }) }))).toContain('gives two dates one text');
});

test.each([
  ['yyyyMdd', '"2026111"'],
  ['yyyyM-d', '"20261-11"'],
])('takes %s, which has one unpadded field between separators', (pattern, json) => {
  expectRoundTrip(DATE, t.date({ pattern }), json);
});
