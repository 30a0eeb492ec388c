import type { Command } from 'commander';
import { plantedGraph } from '../../generate/planted.js';
import { formatResult } from '../../report/text.js';
import { clusters } from '../../testers/clusters/clusters.js';
import { grouped } from '../../testers/words.js';
import { addCheck, checkOptionsOf, EXIT_CODES, report } from '../check.js';
import type { Terminal } from '../terminal.js';

const VERTICES = 1_000_000;

export function addDemo(program: Command, terminal: Terminal): void {
  const command = program
    .command('demo')
    .description('try it on a generated graph; needs no server');
  addCheck(command).action(async ({ json }: { json?: boolean }) => {
    const options = checkOptionsOf(command, terminal);
    if (!json)
      terminal.print(`Planting 4 clusters in a random graph of ${grouped(VERTICES)} vertices…`);
    const graph = plantedGraph({ vertices: VERTICES, clusters: 4 });
    if (json) return report(await clusters(graph, { ...options, k: 4 }), command, terminal);
    for (const k of [4, 3]) {
      const result = await clusters(graph, { ...options, k });
      terminal.print(`\nDoes it split into at most ${k} clusters?\n${formatResult(result)}`);
      if (result.verdict === 'inconclusive') terminal.exitCode = EXIT_CODES.inconclusive;
    }
    terminal.print('\nNow try your own: graphsonde clusters neo4j://127.0.0.1:7687 --k 4');
  });
}
