import type { Command } from 'commander';
import type { FileOptions } from '../../adapters/file/read-graph.js';
import type { Oracle } from '../../oracle/types.js';
import { flagsOf } from '../flags.js';
import { delimiter } from '../values.js';
import { FILES, type Opening } from './kinds.js';

export function addFileFlags(command: Command, signed: boolean): void {
  command
    .optionsGroup(FILES)
    .option('--delimiter <char>', 'a character, tab or space (detected)', delimiter)
    .option('--header', 'the first row names the columns (detected)')
    .option('--no-header', 'the first row is an edge')
    .option('--comments', 'lines that start with # or % are comments')
    .option('--no-comments', 'they are edges')
    .option('--source-column <column>', 'a name, or a position from 1')
    .option('--target-column <column>', 'a name, or a position from 1')
    .option('--encoding <name>', 'for a file that is not Unicode (windows-1252)')
    .option('--vertex-table <file>', 'a row for each vertex, with properties to describe it by');
  if (signed) command.option('--sign-column <column>', 'a column or an edge attribute (detected)');
}

export async function openFile({ address, command, terminal, signs }: Opening): Promise<Oracle> {
  terminal.progress('reading the file');
  const { readGraph } = await import('../../adapters/file/read-graph.js');
  const { signColumn, ...flags } = flagsOf<FileOptions & { signColumn?: string }>(command, FILES);
  return readGraph(address === '-' ? terminal.io.stdin : address, {
    ...flags,
    format: command.getOptionValue('format') as FileOptions['format'],
    signs: signs && { ...signs, column: signColumn },
  });
}
