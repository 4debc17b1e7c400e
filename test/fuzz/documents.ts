import type { Random } from './random';

const list = (text: string) => text.split(' ');

const NUMBERS = list(
  '0 -0 -0.0 0e0 1E+2 0.1 0.3 2147483647 2147483648 -2147483649 4294967296 999999999999999 9007199254740991 ' +
    '9007199254740992 9007199254740993 18446744073709551615 1000000000000000000000 1e21 1e22 1e23 5e-324 2e-324 ' +
    '1.7976931348623157e308 1.8e308 2.2250738585072011e-308 0.000001 0.0000001 123456789012345.6 1e-999',
);
const NAMES = ['', ...list('a b _ id 0 1 01 10 2147483648 __proto__ constructor toJSON $id $ref $type $values é')];
const CHARACTERS = [
  ..."abcXYZ019 ,:[]{}/*'<éß€日😀Ã©\u0122\u015c\u0100\u007f\u00a0\u2028\ufeff\ufffd",
  '\ud83d',
  '\ude00',
];
const ESCAPES = list('\\" \\\\ \\/ \\b \\f \\n \\r \\t \\u0000 \\u0022 \\u00E9 \\ud83d\\ude00 \\ud800 \\uDFFF');
const SPACES = [' ', '  ', '\t', '\n', '\r\n', '\r', '\n    '];
const COMMENTS = ['/**/', '/* ", ] */', "/*'\n**/", '// }, "\n', '//\r'];
const DEBRIS = [
  ...'"\\,:[]{}-+.eE019 \n\r\t\0\u001f\u000b\u00a0\ufeff/*\'<ux😀',
  ...list('null true false nul NaN Infinity // /* */ \\u \\u12 "" [] {} ,, 00 "a":'),
];

/** Makes JSON text in the spellings that the grammar allows. */
export class Documents {
  constructor(private readonly random: Random) {}

  value(depth = 4): string {
    const { random } = this;
    const kind = random.below(depth > 0 ? 8 : 5);
    if (kind < 2) return this.number();
    if (kind < 4) return this.string();
    if (kind === 4) return random.pick(['null', 'true', 'false']);
    if (kind === 5) return this.array(() => this.value(depth - 1));
    return this.object(random.some(4, () => [this.name(), this.value(depth - 1)]));
  }

  array(element: () => string): string {
    return `[${this.random.some(5, () => this.padded(element())).join(',') || this.space()}]`;
  }

  object(members: readonly (readonly [name: string, value: string])[]): string {
    return `{${members.map(([name, value]) => `${this.padded(name)}:${this.padded(value)}`).join(',') || this.space()}}`;
  }

  padded(text: string): string {
    return this.space() + text + this.space();
  }

  name(): string {
    return this.random.oneIn(3) ? this.string() : `"${this.random.pick(NAMES)}"`;
  }

  string(): string {
    const { random } = this;
    const plain = random.oneIn(2);
    const part = () => random.pick(plain ? 'abcdefgh ' : random.oneIn(4) ? ESCAPES : CHARACTERS);
    return `"${random.some(random.oneIn(10) ? random.pick([80, 80, 400]) : 16, part).join('')}"`;
  }

  integer(digits: number): string {
    return this.digits(digits).replace(/^0+(?=\d)/, '');
  }

  number(): string {
    const { random } = this;
    if (random.oneIn(6)) return random.pick(NUMBERS);
    const most = random.pick([3, 9, 22]);
    const fraction = random.oneIn(2) ? `.${this.digits(most)}` : '';
    const exponent = random.oneIn(6) ? random.pick(['e', 'E', 'e+', 'e-']) + this.digits(3) : '';
    return (random.oneIn(4) ? '-' : '') + this.integer(most) + fraction + exponent;
  }

  /** In the shape of `toISOString`, and now and then beyond the calendar or the clock. */
  date(): string {
    const field = (bound: number, width = 2) => String(this.random.below(bound)).padStart(width, '0');
    const day = `${field(10_000, 4)}-${String(1 + this.random.below(12)).padStart(2, '0')}-${field(32)}`;
    return `"${day}T${field(25)}:${field(61)}:${field(61)}.${field(1000, 3)}Z"`;
  }

  /** The same value with comments, trailing commas, single quotes and bare names. `json` must be valid. */
  loosened(json: string): string {
    const { random } = this;
    let previous = '';
    return json.replace(/("(?:[^"\\]|\\.)*")(\s*:)?|[^"\s[\]{},]+|\S/gs, (token, string?: string, colon = '') => {
      const comma = /^[\]}]/.test(token) && !/^[[{]/.test(previous) && random.oneIn(2) ? ',' : '';
      previous = token;
      if (string !== undefined && random.oneIn(2)) {
        const body = string.slice(1, -1);
        const quoted = `'${body.replace(/\\.|'/gs, (part) => (part === "'" ? "\\'" : part === '\\"' ? '"' : part))}'`;
        token = (colon && /^[a-z_$]+$/i.test(body) ? body : quoted) + colon;
      }
      return comma + (random.oneIn(4) ? random.pick(COMMENTS) : '') + token;
    });
  }

  /** The text after up to three slips, or half of the time as it is. */
  damaged(text: string): string {
    const { random } = this;
    for (let slips = random.oneIn(2) ? 0 : random.pick([1, 1, 2, 3]); slips > 0; slips--) {
      const at = random.below(text.length + 1);
      const [before, after] = [text.slice(0, at), text.slice(at)];
      text = random.pick([
        before,
        before + after.slice(1),
        before + random.pick(DEBRIS) + after,
        before + random.pick(DEBRIS) + after.slice(1),
        before + text.slice(random.below(text.length + 1)),
      ]);
    }
    return text;
  }

  private digits(most: number): string {
    const digit = () => this.random.pick('00123456789');
    return digit() + this.random.some(most - 1, digit).join('');
  }

  private space(): string {
    return this.random.oneIn(5) ? this.random.pick(SPACES) : '';
  }
}
