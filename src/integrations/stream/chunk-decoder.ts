import {
  detectEncoding,
  encodingFault,
  Fault,
  isInvalidText,
  showsEncoding,
  strictDecoder,
  validPrefix,
  wholeLength,
  withoutMark,
  type Encoding,
} from '../../internal';

const NO_BYTES = new Uint8Array(0);

/** Turns chunks into text, wherever they are cut. */
export class ChunkDecoder {
  /** Once set, the text that was given last is all that came before the fault. */
  fault: Fault | undefined;
  private encoding: Encoding | undefined;
  private decoder: ReturnType<typeof strictDecoder> | undefined;
  /** The start of a character, or bytes too few to show the encoding. */
  private held: Uint8Array = NO_BYTES;
  private atStart = true;

  decode(chunk: Uint8Array | string): string {
    if (typeof chunk !== 'string') return this.pastMark(this.decodeBytes(chunk, false));
    const before = this.end();
    return this.fault ? before : before + this.pastMark(chunk);
  }

  end(): string {
    return this.held.length === 0 ? '' : this.pastMark(this.decodeBytes(NO_BYTES, true));
  }

  private pastMark(text: string): string {
    if (!this.atStart || text === '') return text;
    this.atStart = false;
    return withoutMark(text);
  }

  /** It holds back unfinished characters itself, because a decoder in streaming mode is several times slower. */
  private decodeBytes(chunk: Uint8Array, isLast: boolean): string {
    const bytes = this.held.length === 0 ? chunk : joined(this.held, chunk);
    let whole = 0;
    try {
      if (isLast || showsEncoding(bytes)) this.encoding ??= detectEncoding(bytes);
      if (this.encoding !== undefined) whole = isLast ? bytes.length : wholeLength(bytes, this.encoding);
      // A copy, since the source may fill its buffer again.
      this.held = whole === bytes.length ? NO_BYTES : Uint8Array.from(bytes.subarray(whole));
      if (whole === 0) return '';
      this.decoder ??= strictDecoder(this.encoding!);
      return this.decoder.decode(bytes.subarray(0, whole));
    } catch (error) {
      if (!(error instanceof Fault) && !isInvalidText(error)) throw error;
      this.fault = error instanceof Fault ? error : encodingFault(this.encoding!);
      return error instanceof Fault ? '' : validPrefix(bytes, this.encoding!);
    }
  }
}

function joined(first: Uint8Array, second: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(first.length + second.length);
  bytes.set(first);
  bytes.set(second, first.length);
  return bytes;
}
