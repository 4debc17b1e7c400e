// Serves and takes 100 orders in the way that its argument names, and sends its address to the parent process.
import { Body, ClassSerializerInterceptor, Controller, Get, Module, Post, ValidationPipe } from '@nestjs/common';
import { NestFactory, Reflector } from '@nestjs/core';
import { plainToInstance } from 'class-transformer';
import { KeywiseModule } from 'keywise/nestjs';
import { Order as TransformerOrder } from './contenders/class-transformer';
import { serializer } from './contenders/keywise';
import { makeOrders } from './data';
import { OrderBatch } from './dtos';
import { exerciseOtherClasses } from './other-classes';

const variant = process.argv[2];
const isOurs = variant !== 'nest';
const ours = makeOrders(100);
const orders = isOurs ? ours : plainToInstance(TransformerOrder, serializer.toPlain(ours) as object[]);

@Controller()
class OrdersController {
  @Get()
  list(): object[] {
    return orders;
  }

  @Post()
  take(@Body() batch: OrderBatch): number {
    return batch.orders.filter(({ placedAt }) => placedAt instanceof Date).length;
  }
}

@Module({
  imports: isOurs ? [KeywiseModule.forRoot({ validation: { whitelist: true } })] : [],
  controllers: [OrdersController],
})
class AppModule {}

async function serve(): Promise<void> {
  exerciseOtherClasses();
  const app = await NestFactory.create(AppModule, { logger: ['error'] });
  if (!isOurs) app.useGlobalInterceptors(new ClassSerializerInterceptor(app.get(Reflector)));
  if (!isOurs) app.useGlobalPipes(new ValidationPipe({ transform: true, whitelist: true }));
  if (variant === 'wrapped') app.useGlobalInterceptors({ intercept: (_context, next) => next.handle() });
  await app.listen(0, '127.0.0.1');
  process.send!(await app.getUrl());
}

void serve();
