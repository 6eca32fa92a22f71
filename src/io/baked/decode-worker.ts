import { buffersOf } from '../../mesh/packed-meshes.ts';
import { carryOut, type DecodeOrder } from './decode-order.ts';

addEventListener('message', async ({ data: orders }: MessageEvent<DecodeOrder[]>) => {
  const results = await Promise.all(orders.map(carryOut));
  postMessage(results, { transfer: buffersOf(results) });
});
postMessage('ready');
