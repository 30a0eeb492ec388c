import { once } from 'node:events';
import { createServer } from 'node:net';

/**
 * Testcontainers publishes ports on every interface, and on new numbers after a restart. `fixed` maps
 * a container's ports to numbers that stay.
 */
export function bindToLoopback(hostConfig, fixed = {}) {
  for (const [port, bindings] of Object.entries(hostConfig.PortBindings ?? {})) {
    const HostPort = String(fixed[parseInt(port)] ?? bindings[0].HostPort);
    hostConfig.PortBindings[port] = [{ HostIp: '127.0.0.1', HostPort }];
  }
}

/** A loopback port that was ours a moment ago, and that nothing listens on. */
export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}
