#!/usr/bin/env node
import { EXIT_CODES } from './check.js';
import { main } from './main.js';

// Node's own exit code for a crash is 1, which callers would read as "reject".
process.on('uncaughtException', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') console.error(`error INTERNAL: ${error.stack}`);
  process.exit(EXIT_CODES.error);
});

// From Node 23 on, kafkajs's idle timer draws a warning that means nothing to a user.
process.removeAllListeners('warning').on('warning', (warning) => {
  if (warning.name !== 'TimeoutNegativeWarning') console.error(`warning: ${warning.message}`);
});

void main(process.argv.slice(2), process).then((code) => (process.exitCode = code));
