import type { Command } from 'commander';
import type { GraphsondeError } from '../oracle/errors.js';
import { invalidOption } from '../oracle/validate.js';
import type { Terminal } from './terminal.js';

export function addVertexList(command: Command): Command {
  return command.option(
    '--vertices <file>',
    'more vertices, one on each line; - for standard input',
  );
}

/** The vertices named after the source, and those in the file. */
export async function verticesOf(command: Command, terminal: Terminal): Promise<string[]> {
  const { vertices } = command.opts<{ vertices?: string }>();
  const named = command.args.slice(1);
  if (vertices === undefined) return named;
  const { readNames } = await import('../adapters/file/lists.js');
  return [...named, ...(await readNames(vertices === '-' ? terminal.io.stdin : vertices))];
}

export function noVertices(): GraphsondeError {
  return invalidOption('Name some vertices after the source, or a file of them with --vertices.');
}
