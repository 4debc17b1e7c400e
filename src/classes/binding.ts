import type { Contract } from '../members/contract';
import type { Resolver } from '../types/type';
import { ClassReader } from './class-reader';
import { ClassWriter } from './class-writer';

/** A contract with its reader and writer, each made on first use, which is also what lets classes be recursive. */
export class Binding {
  private madeReader: ClassReader | undefined;
  private madeWriter: ClassWriter | undefined;

  constructor(
    readonly contract: Contract,
    private readonly resolver: Resolver,
  ) {}

  get reader(): ClassReader {
    return (this.madeReader ??= new ClassReader(this.contract, this.resolver));
  }

  get writer(): ClassWriter {
    return (this.madeWriter ??= new ClassWriter(this.contract, this.resolver));
  }
}
