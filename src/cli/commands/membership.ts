import type { Command } from 'commander';
import { writeAtomically } from '../../adapters/file/atomic.js';
import { GraphsondeError } from '../../oracle/errors.js';
import { addedEdgesCsv } from '../../report/clusters.js';
import {
  hierarchy,
  resolveHierarchy,
  type HierarchyOptions,
} from '../../testers/hierarchy/hierarchy.js';
import type { LearnOptions } from '../../testers/membership/options.js';
import { repair, resolveRepair } from '../../testers/membership/repair.js';
import type { SavedClusters } from '../../testers/membership/saved.js';
import { resolveWhich, which, type WhichOptions } from '../../testers/membership/which.js';
import { addQuestion, QUESTION } from '../question.js';
import type { Terminal } from '../terminal.js';
import { number } from '../values.js';
import { addVertexList, noVertices, verticesOf } from '../vertices.js';
import { addThresholds } from './clusters.js';
import { addDescribe } from './communities.js';

interface FileFlags {
  readonly load?: string;
  readonly save?: string;
  readonly labels?: string;
}

export function addMembership(program: Command, terminal: Terminal): void {
  const learning = (name: string, description: string): Command =>
    addThresholds(
      program
        .command(name)
        .description(description)
        .optionsGroup(QUESTION)
        .option('-k, --k <k>', 'the number of clusters', number),
    )
      .option('--motif <motif>', 'what binds a cluster: edge or triangle (edge)')
      .optionsGroup('Lists and saved clusters:')
      .option('--save <file>', 'keep the learnt clusters')
      .option('--load <file>', 'use kept clusters instead of learning');
  const aboutVertices = (name: string, description: string): Command =>
    addVertexList(learning(name, description));
  const withVertices = async (command: Command): Promise<Partial<WhichOptions>> => {
    const all = await verticesOf(command, terminal);
    if (all.length === 0 && !command.opts<FileFlags>().save) throw noVertices();
    return { ...(await stateOptions(command)), vertices: all };
  };

  const placing = aboutVertices('which', 'which cluster is each vertex in, or is it an outlier?');
  addQuestion(placing, terminal, { validate: resolveWhich, ask: which, more: withVertices });
  const repairing = aboutVertices(
    'repair',
    "what are a vertex's neighbours once outliers are tied in? Writes nothing",
  );
  addQuestion(repairing, terminal, {
    validate: resolveRepair,
    ask: repair,
    more: withVertices,
    format: (result) => (repairing.opts().csv ? addedEdgesCsv(result) : undefined),
  });
  repairing.optionsGroup('Output:').option('--csv', 'print only the added edges, as CSV');
  for (const command of [placing, repairing])
    command.argument('[vertex...]', 'the vertices to ask about');

  const arranging = learning('hierarchy', 'how do the clusters hang together?').option(
    '--labels <file>',
    'a vertex and its cluster on each line, instead of learning',
  );
  addDescribe(arranging.optionsGroup(QUESTION));
  const withLabels = async (command: Command): Promise<HierarchyOptions> => {
    const { labels } = command.opts<FileFlags>();
    const { readLabels } = await import('../../adapters/file/lists.js');
    return {
      ...(await stateOptions(command)),
      labels: labels === undefined ? undefined : await readLabels(labels),
    };
  };
  addQuestion(arranging, terminal, {
    validate: resolveHierarchy,
    ask: hierarchy,
    more: withLabels,
  });
}

async function stateOptions(command: Command): Promise<Pick<LearnOptions, 'saved' | 'onLearnt'>> {
  const { load, save } = command.opts<FileFlags>();
  const onLearnt =
    save === undefined
      ? undefined
      : (saved: SavedClusters) => writeAtomically(save, [JSON.stringify(saved)]);
  if (load === undefined) return { onLearnt };
  const { readText } = await import('../../adapters/file/text.js');
  let text = '';
  for await (const chunk of readText(load)) text += chunk;
  try {
    return { onLearnt, saved: JSON.parse(text) as SavedClusters };
  } catch {
    throw new GraphsondeError(
      'STATE_DAMAGED',
      `${load} is damaged, or was not written by graphsonde. Learn the clusters again.`,
    );
  }
}
