// An ESLint rule that refuses import cycles. The usual plugins pass over `import type`, and this one does not.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

const fileOf = (from, specifier) =>
  specifier.startsWith('.') ? [`${resolve(dirname(from), specifier)}.ts`].filter(existsSync) : [];

const importsByFile = new Map();

function importsOf(file) {
  if (!importsByFile.has(file)) {
    const { importedFiles } = ts.preProcessFile(readFileSync(file, 'utf8'));
    importsByFile.set(
      file,
      importedFiles.flatMap(({ fileName }) => fileOf(file, fileName)),
    );
  }
  return importsByFile.get(file);
}

/** The shortest chain of imports from one file to another, or nothing. */
function chainTo(goal, start) {
  // The map grows as it is walked.
  const chains = new Map([[start, [start]]]);
  for (const [file, chain] of chains) {
    if (file === goal) return chain;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return undefined;
}

export default {
  meta: { type: 'problem' },
  create({ filename, cwd, report }) {
    const check = ({ source }) => {
      const [imported] = source ? fileOf(filename, source.value) : [];
      const chain = imported && chainTo(filename, imported);
      if (chain)
        report({ node: source, message: `Import cycle: ${chain.map((file) => relative(cwd, file)).join(' > ')}` });
    };
    return { ImportDeclaration: check, ExportNamedDeclaration: check, ExportAllDeclaration: check };
  },
};
