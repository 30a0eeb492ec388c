// The command with a toy source and a toy check added. Run it with `node --import tsx`.
import { fileURLToPath } from 'node:url';
import { launch } from '../../src/cli/launch.js';
import { CHECKS, withAudit } from '../../src/runner/checks.js';
import { SOURCES } from '../../src/runner/sources.js';
import { startWorker, WORKER_FLAG } from '../../src/runner/start-worker.js';
import { serveJobs } from '../../src/runner/worker.js';
import { degreeCheck } from './degree-check.js';
import { ringSource } from './ring-source.js';

export const registry = {
  sources: [...SOURCES, ringSource],
  checks: withAudit([...CHECKS, degreeCheck]),
};

const self = fileURLToPath(import.meta.url);
if (process.argv[2] === WORKER_FLAG) serveJobs(registry);
else if (process.argv[1] === self) launch(registry, (paths) => startWorker(self, paths));
