import { fork } from 'node:child_process';
import { once } from 'node:events';

/** It ends with this process at the latest. */
export function spawnFollower(options) {
  const child = fork('integration-tests/support/follower-process.js', [JSON.stringify(options)], {
    execArgv: [],
  });
  const handle = {
    status: { messages: 0, partitions: [] },
    kill: () => (child.kill('SIGKILL'), once(child, 'exit')),
  };
  child.on('message', (status) => (handle.status = status));
  return handle;
}
