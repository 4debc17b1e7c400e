export { JsonBody, JsonResponse } from './decorators';
export { ClassSerializerInterceptor } from './drop-in/class-serializer-interceptor';
export { ValidationPipe } from './drop-in/validation-pipe';
export { SerializerInterceptor } from './interceptor';
export { KeywiseModule } from './module';
export { SerializerPipe } from './pipe';
export { withSchemas } from './swagger/with-schemas';

export type { ValidationPipeOptions } from './drop-in/validation-pipe';
export type { KeywiseModuleAsyncOptions, KeywiseModuleOptions } from './module';
export type { PipeOptions, ValidationOptions } from './request/options';
