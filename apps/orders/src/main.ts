import { Container } from 'beanery';
import { createServer, HttpSettings } from './http.ts';

const container = new Container({
  name: 'orders',
  scan: new URL('components/', import.meta.url),
  components: [HttpSettings],
  config: new URL('../orders.yaml', import.meta.url),
});
const server = createServer(container);

/** Requests in flight end first, then the container drains its messages and timers. */
async function shutDown() {
  await server.close();
  await container.stop();
  console.log('Stopped');
}

await container.start();
try {
  const { host, port } = container.get(HttpSettings);
  const address = await server.listen({ host, port });
  process.once('SIGTERM', shutDown).once('SIGINT', shutDown);
  console.log(`Listening on ${address}`);
} catch (error) {
  await container.stop();
  throw error;
}
