export { JsonBody, JsonResponse } from './decorators';
export { SerializerInterceptor } from './interceptor';
export { KeywiseModule } from './module';
export { SerializerPipe } from './pipe';
export { withSchemas } from './swagger/with-schemas';

export type { KeywiseModuleAsyncOptions, KeywiseModuleOptions } from './module';
export type { PipeOptions, ValidationOptions } from './request/options';
