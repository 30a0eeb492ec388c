import type { Command } from 'commander';
import { clusters, resolveClusters } from '../../testers/clusters/clusters.js';
import { resolveTriangles, triangles } from '../../testers/triangles/triangles.js';
import { addQuestion, QUESTION } from '../question.js';
import type { Terminal } from '../terminal.js';
import { number } from '../values.js';

export function addThresholds(command: Command): Command {
  return command
    .option('--gap <gap>', 'a split counts if its spectral gap is below this (0.2)', number)
    .option('--phi <phi>', 'instead of --gap: the least conductance inside a cluster', number)
    .option('--epsilon <share>', 'the share of outliers to overlook (0.1)', number);
}

export function addClusters(program: Command, terminal: Terminal): void {
  const asking = (name: string, description: string): Command =>
    addThresholds(
      program
        .command(name)
        .description(description)
        .optionsGroup(QUESTION)
        .requiredOption('-k, --k <k>', 'the most clusters that it may have', number),
    );
  const plain = asking('clusters', 'does the graph split into at most k well-knit clusters?');
  addQuestion(plain, terminal, { validate: resolveClusters, ask: clusters });
  const motif = asking('triangles', 'does it, when only triangles bind?').option(
    '--level <level>',
    'both, or vertex to skip the dearer edge level (both)',
  );
  addQuestion(motif, terminal, { validate: resolveTriangles, ask: triangles });
}
