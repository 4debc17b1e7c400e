import { camelCase, isUpper, lowerUnit, type NamingPolicy } from '../../internal';

/** Unlike System.Text.Json, Json.NET starts a word at a capital before anything but a capital: `HTML5` is `htm_l5`. */
function separateWords(name: string, separator: string): string {
  let result = '';
  let previous: 'none' | 'upper' | 'other' | 'space' = 'none';
  for (let index = 0; index < name.length; index++) {
    const unit = name.charAt(index);
    if (unit === ' ') {
      if (previous !== 'none') previous = 'space';
    } else if (unit === separator) {
      result += unit;
      previous = 'none';
    } else if (isUpper(unit)) {
      const next = name.charAt(index + 1);
      const startsWord =
        previous === 'upper' ? next !== '' && next !== separator && !isUpper(next) : previous !== 'none';
      result += (startsWord ? separator : '') + lowerUnit(unit);
      previous = 'upper';
    } else {
      result += (previous === 'space' ? separator : '') + unit;
      previous = 'other';
    }
  }
  return result;
}

function policy(write: (name: string) => string): NamingPolicy {
  return Object.freeze({ write, namesOnly: true });
}

/** Json.NET's `CamelCaseNamingStrategy`. It differs from `'camelCase'` only before a Unicode separator. */
export const jsonNetCamelCase: NamingPolicy = policy((name) => camelCase(name, /\p{Z}/u));

/** Json.NET's `SnakeCaseNamingStrategy`, for `namingPolicy` or `keyPolicy`. */
export const jsonNetSnakeCase: NamingPolicy = policy((name) => separateWords(name, '_'));

/** Json.NET's `KebabCaseNamingStrategy`, for `namingPolicy` or `keyPolicy`. */
export const jsonNetKebabCase: NamingPolicy = policy((name) => separateWords(name, '-'));
