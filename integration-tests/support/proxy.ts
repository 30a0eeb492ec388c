import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** A loopback TCP relay to a test server, which can cut its connections, refuse new ones, go silent, or delay each way. */
export async function relayTo(url, delayMs = 0) {
  const { hostname, port, protocol } = new URL(url);
  const sockets = new Set();
  const later = (act) => (delayMs > 0 ? setTimeout(act, delayMs) : act());
  const relay = {
    silent: false,
    refusing: false,
    onData: () => {},
    cut: () => sockets.forEach((socket) => socket.destroy()),
  };
  const listener = createServer((near) => {
    if (relay.refusing) return near.destroy();
    near.on('data', (data) => relay.onData(data));
    const far = connect(Number(port), hostname);
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from);
      from.setNoDelay(true);
      from.on('data', (data) => relay.silent || later(() => to.write(data)));
      from.on('error', () => to.destroy());
      from.on('close', () => later(() => to.destroy()));
    }
  });
  await once(listener.listen(0, '127.0.0.1'), 'listening');
  const close = () => {
    relay.cut();
    return new Promise((resolve) => listener.close(resolve));
  };
  return Object.assign(relay, { url: `${protocol}//127.0.0.1:${listener.address().port}`, close });
}
