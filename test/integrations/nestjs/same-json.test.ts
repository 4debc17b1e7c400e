import fc from 'fast-check';
import { isJsonOf } from '../../../src/integrations/nestjs/request/same-json';
import { seeded } from '../../support/arbitraries';

// A wrong yes would undo what a guard has done to a body, and a wrong no shows in no answer, so this is asked directly.

const isSame = (text: string, data: unknown) => isJsonOf(Buffer.from(text), data);

describe('whether a body is still what was sent', () => {
  it.each([
    ' { "a" : [ 1 , true , null , { } , [ ] ] }\n',
    '["\\u0061\\"\\\\","é😀","\\ud800",""]',
    '[0,-0,1.10,0.1,1e2,-1.5E-3,9007199254740993,0.30000000000000004,1e400]',
  ])('is yes for %s', (text) => {
    expect(isSame(text, JSON.parse(text))).toBe(true);
  });

  it.each([
    ['{"a":1,"role":"admin"}', { a: 1 }],
    ['{"a":1}', { a: 1, role: 'user' }],
    ['{"a":1,"a":1}', { a: 1, b: 1 }],
    ['{"a":null}', { a: undefined }],
    ['{"a":{}}', { a: new Date(0) }],
    ['["a","b"]', ['a","b']],
    ['["\\n"]', ['\\n']],
    ['["é"]', ['Ã©']],
    ['["ab"]', ['a']],
    ['["1"]', [1]],
    ['[true]', [NaN]],
    ['[null]', [NaN]],
    ['[]', [0]],
    ['[0]', [-0]],
    ['[12]', [1]],
    ['[1,2]', [1]],
    ['[1] 2', [1]],
  ])('is no for %s and %p', (text, data) => {
    expect(isSame(text, data)).toBe(false);
  });

  it('is yes for any data and its text, and no once a character of that text is another', () => {
    const changes = fc.tuple(fc.nat(), fc.constantFrom('', ...'"\\,:[]{}019.-e é'));
    fc.assert(
      fc.property(fc.json({ stringUnit: 'binary', maxDepth: 3 }), changes, (text, [place, other]) => {
        expect(isSame(text, JSON.parse(text))).toBe(true);
        const at = place % text.length;
        let changed: unknown;
        try {
          changed = JSON.parse(text.slice(0, at) + other + text.slice(at + 1));
        } catch {
          return;
        }
        if (isSame(text, changed)) expect(changed).toEqual(JSON.parse(text));
      }),
      seeded(2000),
    );
  });
});
