// No code is generated in a browser. So package.json's `imports` puts this file in the place of
// generated-read.ts and generated-write.ts there, and a bundle need not carry them.

function nothing(): undefined {
  return undefined;
}

export { nothing as generateRead, nothing as generateWholeWrite, nothing as generateWrite };
