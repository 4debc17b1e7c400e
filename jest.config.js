const LEGACY = { experimentalDecorators: true, emitDecoratorMetadata: true };

/** A project whose files are compiled with these options. The type checker runs apart, in `npm run typecheck`. */
function project(displayName, compilerOptions, { useESM = false, moduleNameMapper, ...config }) {
  const tsconfig = {
    target: 'ES2022',
    module: useESM ? 'ES2022' : 'CommonJS',
    isolatedModules: true,
    esModuleInterop: true,
    rootDir: '.',
    ...compilerOptions,
  };
  return {
    displayName,
    roots: ['<rootDir>/src', '<rootDir>/test'],
    setupFiles: process.env.COMPILE === 'false' ? ['<rootDir>/test/support/without-generated-code.js'] : [],
    // The consumer projects of the package tests have manifests and dependencies of their own.
    modulePathIgnorePatterns: ['<rootDir>/test/.*/node_modules/', '<rootDir>/test/package/(.*/)?fixtures/'],
    transform: { '\\.ts$': ['ts-jest', { tsconfig, useESM }] },
    extensionsToTreatAsEsm: useESM ? ['.ts'] : [],
    moduleNameMapper: {
      '^keywise$': '<rootDir>/src/index.ts',
      '^keywise/t$': '<rootDir>/src/t.ts',
      '^keywise/([\\w-]+)$': '<rootDir>/src/integrations/$1/index.ts',
      ...moduleNameMapper,
    },
    ...config,
  };
}

/** A file named *.modes.test.ts runs in all three decorator modes. */
const MODES = ['<rootDir>/test/**/*.modes.test.ts'];
const NESTJS = ['<rootDir>/test/integrations/nestjs/*.test.ts', '<rootDir>/test/**/*.nestjs.test.ts'];

module.exports = {
  testTimeout: 120_000,
  // Node keeps the modules of every test file that a process has run, so a worker is replaced before its heap is full.
  workerIdleMemoryLimit: '1GB',
  maxWorkers: '100%',
  projects: [
    project('legacy', LEGACY, {
      testMatch: ['<rootDir>/test/**/*.test.ts'],
      testPathIgnorePatterns: [
        '/test/conformance/',
        '/test/package/',
        '/test/integrations/nestjs/',
        '\\.nestjs\\.test\\.ts$',
      ],
    }),
    project('no-metadata', { experimentalDecorators: true }, { testMatch: MODES }),
    project('standard', {}, { testMatch: MODES }),
    // NestJS 12 is ES modules only. NestJS 10 and 11 are CommonJS, and a workspace holds each.
    project('nestjs-12', LEGACY, {
      testMatch: NESTJS,
      useESM: true,
      // Fastify's add-ons require versions of these that are ES modules, which Jest can do only from Node 24.9.
      moduleNameMapper: Object.fromEntries(
        ['path-to-regexp', 'content-disposition', 'cookie'].map((name) => [`^${name}$`, require.resolve(name)]),
      ),
    }),
    ...[11, 10].map((major) =>
      project(`nestjs-${major}`, LEGACY, {
        testMatch: NESTJS,
        // These use add-ons that are installed for NestJS 12 only.
        testPathIgnorePatterns: ['\\.v12\\.test\\.ts$'],
        resolver: `<rootDir>/test/integrations/nestjs/v${major}/resolver.js`,
      }),
    ),
    project('conformance', LEGACY, { testMatch: ['<rootDir>/test/conformance/**/*.test.ts'] }),
    project('package', LEGACY, {
      testMatch: ['<rootDir>/test/package/**/*.test.ts'],
      globalSetup: '<rootDir>/test/package/support/setup.ts',
      globalTeardown: '<rootDir>/test/package/support/teardown.ts',
    }),
  ],
};
