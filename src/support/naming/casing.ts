// .NET changes case one UTF-16 unit at a time, and never into another length or across the Turkish i's.

export function lowerUnit(unit: string): string {
  const lower = unit.toLowerCase();
  return lower.length === 1 ? lower : unit;
}

export function upperUnit(unit: string): string {
  const upper = unit.toUpperCase();
  return upper.length === 1 && unit !== 'ı' ? upper : unit;
}

export function isUpper(unit: string): boolean {
  return /\p{Lu}/u.test(unit);
}

function isLower(unit: string): boolean {
  return /\p{Ll}/u.test(unit);
}

/** Lowers the leading capitals, but for the one that starts the next word: `URLValue` gives `urlValue`. */
export function camelCase(name: string, wordEnd = / /): string {
  let end = 0;
  while (isUpper(name.charAt(end))) end++;
  if (end > 1 && end < name.length && !wordEnd.test(name.charAt(end))) end--;
  return name.slice(0, end).replace(/./g, lowerUnit) + name.slice(end);
}

export function pascalCase(name: string): string {
  return upperUnit(name.charAt(0)) + name.slice(1);
}

/** Joins the words of a name. Spaces between words become one separator; other punctuation stays and joins nothing. */
export function separateWords(name: string, separator: string, recase: (unit: string) => string): string {
  let result = '';
  let previous: 'none' | 'upper' | 'lower' | 'space' = 'none';
  for (let index = 0; index < name.length; index++) {
    const unit = name.charAt(index);
    if (isUpper(unit)) {
      const startsWord = previous === 'upper' ? isLower(name.charAt(index + 1)) : previous !== 'none';
      result += (startsWord ? separator : '') + recase(unit);
      previous = 'upper';
    } else if (/[\p{Ll}\p{Nd}]/u.test(unit)) {
      result += (previous === 'space' ? separator : '') + recase(unit);
      previous = 'lower';
    } else if (/\p{Zs}/u.test(unit)) {
      if (previous !== 'none') previous = 'space';
    } else {
      result += unit;
      previous = 'none';
    }
  }
  return result;
}
