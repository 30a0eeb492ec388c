import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { GraphsondeError, messageOf } from '../core/errors.js';

export type Routes = ReadonlyMap<
  string,
  { readonly type: string; readonly body: () => string | Promise<string> }
>;

export interface Server {
  readonly url: string;
  close(): void;
}

/** Serves fixed paths, to GET and HEAD only. */
export async function serve(host: string, port: number, routes: Routes): Promise<Server> {
  const server = createServer((request, response) => {
    const route = routes.get(request.url?.split('?')[0] ?? '');
    const send = (status: number, type: string, body: string): void =>
      void response
        .writeHead(status, {
          'content-type': type,
          'cache-control': 'no-store',
          'x-content-type-options': 'nosniff',
          allow: 'GET, HEAD',
        })
        .end(body);
    if (request.method !== 'GET' && request.method !== 'HEAD')
      return send(405, 'text/plain', 'read-only\n');
    if (!route) return send(404, 'text/plain', 'not found\n');
    Promise.resolve()
      .then(route.body)
      .then(
        (body) => send(200, route.type, body),
        () => send(500, 'text/plain', 'error\n'),
      );
  });
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    throw new GraphsondeError(
      'LISTEN_FAILED',
      `Cannot listen (${messageOf(error)}). Set another "listen" in the config.`,
      { cause: error },
    );
  }
  return {
    url: `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}/`,
    close: () => server.close().closeAllConnections(),
  };
}
