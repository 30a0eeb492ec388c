#!/usr/bin/env node
// The command, and with `--as-worker` its worker. It is bundled apart from the program, so that it can
// start a worker before it loads that.
import type { ChildProcess } from 'node:child_process';
import { createRequire } from 'node:module';
import { startWorker, WORKER_FLAG } from '../runner/start-worker.js';
import { loadBundle } from './load-bundle.js';

const { resolve } = createRequire(import.meta.url);
const args = process.argv.slice(2);
const isWorker = args[0] === WORKER_FLAG && process.connected;
const start = (paths: readonly string[]): ChildProcess =>
  startWorker(resolve('./graphsonde.cjs'), paths);
const runsChecks = /^(?!(generate|demo|help)$)\w/.test(args[0] ?? '') && !args.includes('--help');
const early = runsChecks ? start(args) : undefined;

const { launch, serveJobs, REGISTRY } = loadBundle(
  resolve('./program.cjs'),
) as typeof import('./program.js');
if (isWorker) serveJobs(REGISTRY);
else launch(REGISTRY, start, early);
