import type { Command } from 'commander';
import { info } from '../../testers/info.js';
import { addOutput, report } from '../check.js';
import { addSource, withSource } from '../sources/source.js';
import type { Terminal } from '../terminal.js';

export function addInfo(program: Command, terminal: Terminal): void {
  const command = program.command('info').description('what was read, and how will it be sampled?');
  addSource(addOutput(command), 'if-asked').action(async (address: string) => {
    report(
      await withSource(address, command, terminal, { signs: 'if-asked' }, info),
      command,
      terminal,
    );
  });
}
