import type { ValidationError } from '@nestjs/common';
import type { PathSegment } from '../../../internal';
import type { InputFault } from '../../class-transformer/call';

/** Puts faults among class-validator's errors, in a tree of the same shape. */
export class FaultTree {
  private readonly indexes = new Map<ValidationError[], Map<string, ValidationError>>();

  /** `make` gives an empty error, and `root` names a value that is at fault as a whole. */
  constructor(
    private readonly make: () => ValidationError,
    private readonly root: string,
    private readonly showsValues: boolean,
  ) {}

  merge(found: ValidationError[], faults: readonly InputFault[]): ValidationError[] {
    for (const fault of faults) this.silence(found, fault);
    const errors = withoutEmpty(found);
    this.indexes.clear();
    for (const fault of faults) this.add(errors, fault);
    return errors;
  }

  /** A value that could not be read is missing, and the list that held it is shorter. Its constraints would mislead. */
  private silence(errors: ValidationError[], { place, below }: InputFault): void {
    const path = [...place, ...below];
    let siblings = errors;
    for (const [depth, step] of path.entries()) {
      const error = this.indexOf(siblings).get(String(step));
      if (error === undefined) return;
      if (depth >= place.length - 1) {
        Reflect.deleteProperty(error, 'constraints');
        if (typeof path[depth + 1] !== 'string') error.children = [];
      }
      siblings = error.children ?? [];
    }
  }

  private add(errors: ValidationError[], { code, message, place, below, value }: InputFault): void {
    const [first = this.root, ...rest] = [...place, ...below];
    let error = this.child(errors, first);
    for (const step of rest) error = this.child((error.children ??= []), step);
    if (this.showsValues) error.value = value;
    // As class-validator's messages do, it starts with the property. nestjs-i18n parses what follows a "|" as JSON.
    error.constraints = { ...error.constraints, [code]: `${error.property}: ${message}`.replaceAll('|', '\\u007c') };
  }

  private child(siblings: ValidationError[], step: PathSegment): ValidationError {
    const [index, property] = [this.indexOf(siblings), String(step)];
    let error = index.get(property);
    if (error === undefined) {
      error = Object.assign(this.make(), { property, children: [] });
      siblings.push(error);
      index.set(property, error);
    }
    return error;
  }

  private indexOf(siblings: ValidationError[]): Map<string, ValidationError> {
    let index = this.indexes.get(siblings);
    if (index === undefined) this.indexes.set(siblings, (index = new Map(siblings.map((one) => [one.property, one]))));
    return index;
  }
}

function withoutEmpty(errors: readonly ValidationError[]): ValidationError[] {
  return errors.filter((error) => {
    error.children &&= withoutEmpty(error.children);
    return error.constraints !== undefined || Boolean(error.children?.length);
  });
}
