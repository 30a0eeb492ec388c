import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable, Writable } from 'node:stream';
import { afterAll } from 'vitest';
import { main } from '../../src/cli/main.js';
import { REGISTRY } from '../../src/runner/built-in.js';
import { LocalRunner } from '../../src/runner/local-runner.js';

/** Runs the command line in this process. */
export async function cli(args, { stdin = '', env = {}, isTTY = false, registry = REGISTRY } = {}) {
  const output = { stdout: '', stderr: '' };
  const sink = (name) =>
    new Writable({
      write(chunk, _encoding, done) {
        output[name] += chunk;
        done();
      },
    });
  const stderr = Object.assign(sink('stderr'), { isTTY });
  const input = () => Readable.from([stdin]);
  const code = await main(
    args.map(String),
    { stdout: sink('stdout'), stderr, env },
    { registry, newRunner: () => new LocalRunner(registry, { stdin: input }) },
  );
  return { code, ...output, json: () => JSON.parse(output.stdout) };
}

/** Gives paths in a folder that is removed after the test file. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'graphsonde-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (name) => join(folder, name);
}
