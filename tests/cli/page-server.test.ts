import { expect, onTestFinished, test } from 'vitest';
import { PageServer } from '../../src/cli/page-server.ts';

test('only what is offered is served, on loopback and under the secret path', async () => {
  const server = new PageServer();
  const url = new URL(await server.listen());
  onTestFinished(() => server.close());
  server.offered.set('note', { contentType: 'text/plain', body: [Buffer.from('a'), Buffer.from('b')] });
  const ask = (path, options = {}) => fetch(new URL(path, url), options);

  expect(url.hostname).toBe('127.0.0.1');
  expect(await (await ask('note')).text()).toBe('ab');
  for (const path of ['/note', 'package.json']) expect((await ask(path)).status).toBe(404);

  await ask('/stray', { method: 'POST', body: 'x' });
  await ask('reply', { method: 'POST', body: 'y' });
  expect([...server.received].map(([name, body]) => [name, Buffer.from(body).toString()])).toEqual([
    ['reply', 'y'],
  ]);
});
