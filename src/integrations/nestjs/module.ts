import {
  Inject,
  Module,
  type DynamicModule,
  type FactoryProvider,
  type ModuleMetadata,
  type NestModule,
  type Provider,
} from '@nestjs/common';
import { APP_INTERCEPTOR, APP_PIPE, ApplicationConfig, HttpAdapterHost, ModulesContainer } from '@nestjs/core';
import { Serializer, type SerializerOptions } from '../../internal';
import type { Application } from './application';
import { Installation, ModuleInterceptor, ModulePipe } from './installation';
import { checkPipeOptions, type PipeOptions } from './request/options';

/** The options of the application's `Serializer`, and those of validation. */
export interface KeywiseModuleOptions extends SerializerOptions, Pick<PipeOptions, 'validation'> {}

/** Options that are made from other providers, such as a `ConfigService`. */
export interface KeywiseModuleAsyncOptions extends Pick<ModuleMetadata, 'imports'>, Pick<FactoryProvider, 'inject'> {
  /** Makes the options, from the providers that `inject` names. */
  readonly useFactory: (...injected: never[]) => KeywiseModuleOptions | Promise<KeywiseModuleOptions>;
}

const OPTIONS = Symbol('keywise options');
const APPLICATION = Symbol('keywise application');

const PROVIDERS: Provider[] = [
  {
    provide: Serializer,
    inject: [OPTIONS],
    useFactory: ({ validation: _, ...options }: KeywiseModuleOptions) => new Serializer(options),
  },
  {
    provide: APPLICATION,
    inject: [ApplicationConfig, ModulesContainer, HttpAdapterHost],
    useFactory: (config: unknown, modules: unknown, adapterHost: unknown) => ({ config, modules, adapterHost }),
  },
  ModuleInterceptor,
  { provide: APP_INTERCEPTOR, useExisting: ModuleInterceptor },
  {
    provide: ModulePipe,
    inject: [Serializer, OPTIONS, APPLICATION],
    useFactory: (serializer: Serializer, { validation }: KeywiseModuleOptions, application: Application) =>
      new ModulePipe(serializer, checkPipeOptions('KeywiseModule', { validation }), application),
  },
  { provide: APP_PIPE, useExisting: ModulePipe },
  {
    provide: Installation,
    inject: [Serializer, ModuleInterceptor, ModulePipe, APPLICATION],
    useFactory: (...parts: ConstructorParameters<typeof Installation>) => new Installation(...parts),
  },
];

/** `configure` is Nest's only hook between `useGlobalInterceptors` and the binding of routes. */
class KeywiseStartModule implements NestModule {
  static {
    Module({})(this);
    Inject(ModulesContainer)(this, undefined, 0);
  }

  /** A preview injects nothing. */
  constructor(private readonly modules?: ModulesContainer) {}

  configure(): void {
    for (const { providers } of this.modules?.values() ?? []) {
      const installation = providers.get(Installation)?.instance;
      if (installation instanceof Installation) installation.arrange();
    }
  }
}

/**
 * Provides the `Serializer` to every module, and makes it read every request and write every response.
 *
 * @example
 * ```ts
 * const imports = [KeywiseModule.forRoot({ namingPolicy: 'snake_case' })];
 * ```
 */
export class KeywiseModule {
  /** The module with these options. */
  static forRoot(options: KeywiseModuleOptions = {}): DynamicModule {
    return this.forRootAsync({ useFactory: () => options });
  }

  /** The module with the options that a factory makes. */
  static forRootAsync({ imports = [], inject = [], useFactory }: KeywiseModuleAsyncOptions): DynamicModule {
    return {
      module: this,
      global: true,
      imports: [...imports, KeywiseStartModule],
      providers: [{ provide: OPTIONS, inject, useFactory }, ...PROVIDERS],
      exports: [Serializer],
    };
  }
}
