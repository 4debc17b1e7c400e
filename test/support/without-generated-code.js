// For `COMPILE=false npm test`. keywise generates no code where it sees the mark of an edge runtime.
globalThis.EdgeRuntime = 'test';
