import { contractOf, type Contract } from '../members/contract';
import { cached } from '../support/values';
import type { ClassNode } from '../types/class-node';
import type { Resolver } from '../types/type';
import { ClassReader } from './class-reader';
import { ClassWriter } from './class-writer';

/** A contract with its reader and writer, each made on first use, which is also what lets classes be recursive. */
export class Binding {
  private madeReader: ClassReader | undefined;
  private madeWriter: ClassWriter | undefined;

  constructor(readonly contract: Contract) {}

  get reader(): ClassReader {
    return (this.madeReader ??= new ClassReader(this.contract));
  }

  get writer(): ClassWriter {
    return (this.madeWriter ??= new ClassWriter(this.contract));
  }
}

const bindings = new WeakMap<Contract, Binding>();

export function bindingOf(node: ClassNode, resolver: Resolver): Binding {
  const contract = contractOf(node, resolver);
  return cached(bindings, contract, () => new Binding(contract));
}
