/** The object behind a `TypeDescriptor`. Its node is made on first use, when forward references can be followed. */
export class Descriptor<Node extends object = object> {
  readonly #make: (resolve: (type: unknown) => Node) => Node;
  #node: Node | undefined;

  constructor(make: (resolve: (type: unknown) => Node) => Node) {
    this.#make = make;
  }

  /** Vue leaves an object with a tag of its own unwrapped. A Proxy would cut this one off from its private fields. */
  get [Symbol.toStringTag](): string {
    return 'TypeDescriptor';
  }

  node(resolve: (type: unknown) => Node): Node {
    return (this.#node ??= this.#make(resolve));
  }
}
