import { Module, type INestApplication, type NestApplicationOptions } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { KeywiseModule, withSchemas } from 'keywise/nestjs';
import { ProductsController } from './products.controller';
import { ProductsService } from './products.service';

@Module({
  imports: [KeywiseModule.forRoot({ namingPolicy: 'snake_case' })],
  controllers: [ProductsController],
  providers: [ProductsService],
})
class AppModule {}

export async function createApp(options?: NestApplicationOptions): Promise<INestApplication> {
  const app = await NestFactory.create(AppModule, options);
  const config = new DocumentBuilder().setTitle('Products').setVersion('1').build();
  SwaggerModule.setup('docs', app, withSchemas(app, SwaggerModule.createDocument(app, config)));
  return app;
}
