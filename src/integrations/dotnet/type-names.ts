/** .NET's own collections, by the built-in `$type` that reads them where `knownTypes` does not list them. */
const COLLECTIONS: readonly (readonly [RegExp, string])[] = [
  [/^System\.Byte\[\]$/, 'Uint8Array'],
  [/\[\]$|^System\.Collections\.(?:Generic\.List|ObjectModel\.(?:ReadOnly)?Collection)`1\[/, 'Array'],
  [/^System\.Collections\.Generic\.(?:Hash|Sorted)Set`1\[/, 'Set'],
  [/^System\.Collections\.Generic\.(?:Sorted)?Dictionary`2\[/, 'Object'],
];

/**
 * Leaves out every assembly, with its version, culture and key, and the optional brackets around each argument:
 * ``Box`1[[System.String, mscorlib]], App`` gives ``Box`1[System.String]``.
 */
function withoutAssemblies(name: string): string {
  let result = '';
  // An argument list parts its arguments with commas. Anywhere else a comma starts an assembly's name.
  const open: ('list' | 'argument')[] = [];
  let inAssembly = false;
  let last = '';
  for (const [token] of name.matchAll(/[[\],]|(?:\\.?|[^[\],\\])+/gs)) {
    const text = token.trim();
    const inList = open.at(-1) === 'list';
    if (text === ']') {
      if (open.pop() !== 'argument') result += text;
      inAssembly = false;
    } else if (inAssembly || (text === ',' && !inList)) {
      inAssembly = true;
    } else if (text === '[' && inList && (last === '[' || last === ',')) {
      open.push('argument');
    } else {
      if (text === '[') open.push('list');
      result += text;
    }
    last = text || last;
  }
  return result;
}

/** What a .NET type name is looked up by: itself in any assembly, its generic definition, then a built-in collection. */
export function typeNameForms(name: string): readonly string[] {
  const exact = withoutAssemblies(name);
  const isArray = /\[,*\]$/.test(exact.slice(-34));
  const definition = exact.includes('[') && !isArray ? [exact.slice(0, exact.indexOf('['))] : [];
  const collection = COLLECTIONS.find(([pattern]) => pattern.test(exact))?.[1];
  return [exact, ...definition, ...(collection === undefined ? [] : [collection])];
}
