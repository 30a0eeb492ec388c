import { once } from 'node:events';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';

/** A webhook on loopback that keeps what it is sent. It fails while `refusing` is set, and does not answer while `hanging` is. */
export async function serveWebhook() {
  const hook = { alerts: [], refusing: false, hanging: false, url: '' };
  const server = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray());
    if (hook.hanging) return;
    if (!hook.refusing) hook.alerts.push(JSON.parse(body));
    response.writeHead(hook.refusing ? 500 : 200).end();
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  hook.url = `http://127.0.0.1:${server.address().port}/hunter2`;
  return hook;
}

export const changesIn = ({ alerts }) =>
  alerts.map(({ check, previous, state }) => `${check}: ${previous} to ${state}`);
