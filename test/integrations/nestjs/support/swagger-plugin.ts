import { join, posix } from 'node:path';
import * as common from '@nestjs/common';
import * as swagger from '@nestjs/swagger';
import { before } from '@nestjs/swagger/plugin';
import * as transformer from 'class-transformer';
import * as keywise from 'keywise';
import * as keywiseNestjs from 'keywise/nestjs';
import ts from 'typescript';

const PACKAGES = {
  '@nestjs/common': common,
  '@nestjs/swagger': swagger,
  'class-transformer': transformer,
  keywise,
  'keywise/nestjs': keywiseNestjs,
};

/** Compiles sources, given by name, with Swagger's compiler plugin as `nest build` does. Returns their `require`. */
export function buildWithPlugin(sources: Record<string, string>) {
  const options: ts.CompilerOptions = {
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.CommonJS,
    lib: ['lib.es2015.d.ts'],
    types: [],
    strict: true,
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
  };
  const files = new Map(Object.entries(sources).map(([name, text]) => [join('/app', `${name}.ts`), text]));
  const scripts = new Map<string, string>();
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.fileExists = (path) => files.has(path);
  host.directoryExists = (path) => path === '/app';
  host.readFile = (path) => files.get(path) ?? readFile(path);
  host.writeFile = (path, text) => scripts.set(posix.basename(path, '.js'), text);
  const program = ts.createProgram([...files.keys()], options, host);
  program.emit(undefined, undefined, undefined, false, { before: [before({ introspectComments: true }, program)] });

  const loaded = new Map<string, object>();
  return function load(path: string) {
    if (path in PACKAGES) return PACKAGES[path];
    const name = posix.basename(path, '.js');
    if (!loaded.has(name)) {
      loaded.set(name, {});
      Function('exports', 'require', scripts.get(name)!)(loaded.get(name), load);
    }
    return loaded.get(name);
  };
}
