import { join } from 'node:path';
import ts from 'typescript';

const ROOT = join(__dirname, '../..');
const FILE = join(ROOT, 'test/types/checked.ts').replaceAll('\\', '/');

const MODES = {
  legacy: { experimentalDecorators: true, emitDecoratorMetadata: true },
  standard: {},
};

const PRELUDE = `
import { defineConverter, DictionaryKeys, DictionaryValues, JsonConverter, JsonExtensionData, JsonIgnore, JsonObject,
  JsonProperty, JsonSubTypes, JsonType, KeyValuePair, OnDeserialized, RawJson, Serializer, t, ValueMap,
  type CallContext, type Infer } from 'keywise';

enum Gender { Male, Female }
enum Color { Red, Green }
enum Status { Open = 'open', Closed = 'closed' }
const Size = { Small: 1, Large: 'L' } as const;
class Invoice { total = 0; }
class Refund extends Invoice { reason = ''; }
class Customer { name = ''; }
abstract class Shape { abstract area: number; }
class Flyweight { private constructor(readonly code: string) {} }
class Page<T> { items: T[] = []; first: T | null = null; count = 0; }
class Pair<A, B> { a!: A; b!: B; }
interface Named { name: string; }
type Sku = string & { readonly brand: 'Sku' };
const serializer = new Serializer();
const json = '';
`;

/** The library's files, parsed once. */
const parsed = new Map<string, ts.SourceFile | undefined>();

/** Type-checks statements, each in a scope of its own, and gives the compiler's errors for each. */
export function errorsOf(statements: readonly string[], mode: keyof typeof MODES): Map<string, string> {
  const options: ts.CompilerOptions = {
    ...MODES[mode],
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: ts.ScriptTarget.ES2022,
    lib: ['lib.es2023.d.ts'],
    types: ['node'],
    module: ts.ModuleKind.ES2022,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    paths: { keywise: [join(ROOT, 'src/index.ts')] },
  };
  const source = PRELUDE + statements.map((statement) => `{ ${statement} }\n`).join('');
  const files = ts.createCompilerHost(options);
  const program = ts.createProgram([FILE], options, {
    ...files,
    getCurrentDirectory: () => ROOT,
    getSourceFile(name, version) {
      if (name === FILE) return ts.createSourceFile(name, source, version);
      if (!parsed.has(name)) parsed.set(name, files.getSourceFile(name, version));
      return parsed.get(name);
    },
  });
  const file = program.getSourceFile(FILE)!;
  const firstLine = PRELUDE.split('\n').length - 1;
  const errors = new Map(statements.map((statement) => [statement, '']));
  for (const { start = 0, messageText } of [
    ...program.getSyntacticDiagnostics(file),
    ...program.getSemanticDiagnostics(file),
  ]) {
    const statement = statements[file.getLineAndCharacterOfPosition(start).line - firstLine];
    const message = ts.flattenDiagnosticMessageText(messageText, '\n');
    if (statement === undefined) throw new Error(`The prelude does not compile: ${message}`);
    errors.set(statement, errors.get(statement) + message);
  }
  return errors;
}
