import type { Command } from 'commander';
import { clusters, resolveClusters } from '../../testers/clusters/clusters.js';
import { addQuestion, QUESTION } from '../question.js';
import type { Terminal } from '../terminal.js';
import { number } from '../values.js';

export function addClusters(program: Command, terminal: Terminal): void {
  const command = program
    .command('clusters')
    .description('does the graph split into at most k well-knit clusters?')
    .optionsGroup(QUESTION)
    .requiredOption('-k, --k <k>', 'the most clusters that it may have', number)
    .option('--gap <gap>', 'a split counts if its spectral gap is below this (0.2)', number)
    .option('--phi <phi>', 'instead of --gap: the least conductance inside a cluster', number)
    .option('--epsilon <share>', 'the share of outliers to overlook (0.1)', number);
  addQuestion(command, terminal, { validate: resolveClusters, ask: clusters });
}
