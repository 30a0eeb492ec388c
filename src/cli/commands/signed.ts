import type { Command } from 'commander';
import { balance, resolveBalance } from '../../testers/signed/balance.js';
import { factions, resolveFactions } from '../../testers/signed/factions.js';
import { addQuestion, QUESTION } from '../question.js';
import type { Terminal } from '../terminal.js';
import { number } from '../values.js';

function addModel(command: Command): Command {
  return command
    .option('--missing <meaning>', 'a pair without an edge is unknown or negative (unknown)')
    .option(
      '--tolerance <share>',
      'the share of bad triangles, or of wrong pairs if missing ones are negative, that may pass (0)',
      number,
    )
    .option('--epsilon <share>', 'a graph with this share of wrong signs must fail (0.1)', number);
}

export function addSigned(program: Command, terminal: Terminal): void {
  const two = program
    .command('balance')
    .description('does a signed network fall into two hostile camps?')
    .optionsGroup(QUESTION);
  addQuestion(addModel(two), terminal, { signed: true, validate: resolveBalance, ask: balance });
  const many = program
    .command('factions')
    .description('does it fall into any number of hostile camps, or at most k?')
    .optionsGroup(QUESTION)
    .option('-k, --k <k>', 'the most camps that it may have (any number)', number);
  addQuestion(addModel(many), terminal, { signed: true, validate: resolveFactions, ask: factions });
}
