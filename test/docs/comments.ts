import ts from 'typescript';

/**
 * The tags that an editor shows. Any other is most likely a decorator in an example, which cuts the hover short.
 * TypeScript takes an `@` after white space for a tag even inside a code fence, so show a decorator in inline code.
 */
const TAGS = ['example', 'throws', 'param', 'returns', 'typeParam', 'see', 'deprecated', 'remarks', 'defaultValue'];

/**
 * What is wrong with the doc comments of a module's exports, their members and their options, as an editor sees them.
 * `owns` says whether a source file's comments are this module's to answer for.
 */
export function commentFaults(program: ts.Program, file: string, owns: (source: string) => boolean): string[] {
  const checker = program.getTypeChecker();
  const faults = new Set<string>();
  const seen = new Set<ts.Type | ts.Declaration>();
  const isNew = (part: ts.Type | ts.Declaration) => seen.size < seen.add(part).size;
  const isOurs = (node: ts.Node) => owns(node.getSourceFile().fileName);
  const isPublic = (declaration: ts.Declaration) => {
    const name = ts.getNameOfDeclaration(declaration);
    const isHidden = ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier;
    return !isHidden && !(name && (ts.isPrivateIdentifier(name) || ts.isComputedPropertyName(name)));
  };

  function checkComment(owner: ts.Symbol, path: string): void {
    const tags = owner.getJsDocTags(checker);
    const comment = ts.displayPartsToString(owner.getDocumentationComment(checker)).trim();
    if (comment === '' && !tags.some(({ name, text }) => name === 'deprecated' && text))
      faults.add(`${path} has no comment`);
    for (const { name, text } of tags) {
      if (!TAGS.includes(name)) faults.add(`${path} has the unknown tag @${name}`);
      else if (name === 'example' && !/```\w+\n[^]+\n```$/.test(ts.displayPartsToString(text).trim()))
        faults.add(`${path} has an example outside a code fence`);
    }
  }

  function visitMember(member: ts.Symbol, path: string): void {
    const [declaration] = member.declarations ?? [];
    if (!declaration || !isOurs(declaration) || !isPublic(declaration) || !isNew(declaration)) return;
    checkComment(member, path);
    visitType(checker.getTypeOfSymbol(member), path);
  }

  /** Goes into whatever a user can pass or be given. */
  function visitType(type: ts.Type, path: string): void {
    if (!isNew(type)) return;
    if (type.isUnionOrIntersection()) return type.types.forEach((part) => visitType(part, path));
    if (type.isTypeParameter()) return visitType(type.getConstraint() ?? type, path);
    if (!(type.flags & ts.TypeFlags.Object)) return;
    const { objectFlags, target = type } = type as ts.TypeReference;
    if (objectFlags & ts.ObjectFlags.Reference) {
      for (const argument of checker.getTypeArguments(type as ts.TypeReference)) visitType(argument, path);
      // A generic type is visited once, as it is declared. Its instances have no end.
      if (target !== type) return visitType(target, path);
    }
    const isForeign = !(objectFlags & ts.ObjectFlags.Mapped) && type.symbol?.declarations?.some(isOurs) !== true;
    if (isForeign) return;
    for (const member of type.getProperties()) visitMember(member, `${path}.${member.name}`);
    for (const signature of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
      if (signature.declaration && !isNew(signature.declaration)) continue;
      for (const parameter of signature.parameters)
        visitType(checker.getTypeOfSymbol(parameter), `${path}(${parameter.name})`);
      visitType(signature.getReturnType(), `${path}()`);
    }
  }

  for (const exported of checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)!)!)) {
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    if (!symbol.declarations?.some(isOurs)) continue;
    checkComment(symbol, exported.name);
    if (symbol.flags & ts.SymbolFlags.Type) visitType(checker.getDeclaredTypeOfSymbol(symbol), exported.name);
    if (symbol.flags & ts.SymbolFlags.Value) visitType(checker.getTypeOfSymbol(symbol), exported.name);
  }
  return [...faults];
}
