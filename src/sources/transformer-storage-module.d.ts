// class-transformer ships no types for its private modules.
declare module 'class-transformer/cjs/storage.js';
