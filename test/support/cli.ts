import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable, Writable } from 'node:stream';
import { afterAll } from 'vitest';
import { main } from '../../src/cli/main.js';

/** Runs the command line in this process. */
export async function cli(args, { stdin = '', env = {}, isTTY = false } = {}) {
  const output = { stdout: '', stderr: '' };
  const sink = (name) =>
    new Writable({
      write(chunk, _encoding, done) {
        output[name] += chunk;
        done();
      },
    });
  const stderr = Object.assign(sink('stderr'), { isTTY });
  const code = await main(args.map(String), {
    stdin: Readable.from([stdin]),
    stdout: sink('stdout'),
    stderr,
    env,
  });
  return { code, ...output, json: () => JSON.parse(output.stdout) };
}

/** Gives paths in a folder that is removed after the test file. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'graphsonde-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (name) => join(folder, name);
}
