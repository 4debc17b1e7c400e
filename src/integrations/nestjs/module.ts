import type { DynamicModule, FactoryProvider, ModuleMetadata, Provider } from '@nestjs/common';
import { APP_INTERCEPTOR, APP_PIPE, ApplicationConfig, HttpAdapterHost, ModulesContainer } from '@nestjs/core';
import { Serializer, type SerializerOptions } from '../../internal';
import { applyTypesFirst, keepInnermost, MessageEnhancer, ModulePipe } from './installation';
import { OutermostInterceptor, SerializerInterceptor } from './interceptor';
import { checkPipeOptions, type PipeOptions } from './request/options';
import { keepBodies } from './request/text';

/** The options of the application's `Serializer`, and those of validation. */
export interface KeywiseModuleOptions extends SerializerOptions, Pick<PipeOptions, 'validation'> {}

/** Options that are made from other providers, such as a `ConfigService`. */
export interface KeywiseModuleAsyncOptions extends Pick<ModuleMetadata, 'imports'>, Pick<FactoryProvider, 'inject'> {
  readonly useFactory: (...injected: never[]) => KeywiseModuleOptions | Promise<KeywiseModuleOptions>;
}

const OPTIONS = Symbol('keywise options');
const INTERCEPTOR = Symbol('keywise interceptor');

const PROVIDERS: Provider[] = [
  {
    provide: Serializer,
    inject: [OPTIONS],
    useFactory: ({ validation: _, ...options }: KeywiseModuleOptions) => new Serializer(options),
  },
  { provide: INTERCEPTOR, useClass: SerializerInterceptor },
  { provide: APP_INTERCEPTOR, useExisting: INTERCEPTOR },
  {
    provide: ModulePipe,
    inject: [Serializer, OPTIONS, ApplicationConfig, ModulesContainer],
    useFactory: (
      serializer: Serializer,
      { validation }: KeywiseModuleOptions,
      config: ApplicationConfig,
      modules: ModulesContainer,
    ) => new ModulePipe(serializer, checkPipeOptions('KeywiseModule', { validation }), config, modules),
  },
  { provide: APP_PIPE, useExisting: ModulePipe },
  {
    provide: MessageEnhancer,
    inject: [INTERCEPTOR, ModulePipe, ModulesContainer],
    useFactory: (interceptor: SerializerInterceptor, pipe: ModulePipe, modules: ModulesContainer) =>
      new MessageEnhancer(interceptor, pipe, modules),
  },
  {
    provide: OutermostInterceptor,
    inject: [Serializer, INTERCEPTOR, ApplicationConfig, ModulesContainer, HttpAdapterHost],
    // Providers are made before any APP_INTERCEPTOR is listed and before any body parser is added, so both come first.
    useFactory: (
      serializer: Serializer,
      innermost: SerializerInterceptor,
      config: ApplicationConfig,
      modules: ModulesContainer,
      host: HttpAdapterHost,
    ) => {
      const interceptor = new OutermostInterceptor(serializer);
      config.addGlobalInterceptor(interceptor);
      keepInnermost(innermost, config);
      applyTypesFirst(modules);
      if (host.httpAdapter) keepBodies(host.httpAdapter);
      else (host as Partial<HttpAdapterHost>).init$?.subscribe(() => host.httpAdapter && keepBodies(host.httpAdapter));
      return interceptor;
    },
  },
];

/**
 * Provides the `Serializer` to every module, and makes it read every request and write every response.
 *
 * @example
 * \@Module({ imports: [KeywiseModule.forRoot({ namingPolicy: 'snake_case' })] })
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
      imports,
      providers: [{ provide: OPTIONS, inject, useFactory }, ...PROVIDERS],
      exports: [Serializer],
    };
  }
}
