// A product catalogue with Swagger UI. Usage: [PORT=3000] npm run start:nestjs
import { createApp } from './app';

async function main(): Promise<void> {
  const app = await createApp();
  await app.listen(process.env['PORT'] ?? 3000, '127.0.0.1');
  console.log(`Swagger UI: ${await app.getUrl()}/docs`);
}

void main();
