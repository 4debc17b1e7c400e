// class-validator's types for this module lie in another folder, and hide the methods that we extend.
declare module 'class-validator/cjs/validation/ValidationExecutor.js';
