import type { Command } from 'commander';
import { assignmentsCsv } from '../../report/communities.js';
import { around, resolveAround } from '../../testers/around/around.js';
import { communities, resolveCommunities } from '../../testers/communities/communities.js';
import { profile, resolveProfile } from '../../testers/profile/profile.js';
import { addQuestion, QUESTION } from '../question.js';
import type { Terminal } from '../terminal.js';
import { addVertexList, noVertices, verticesOf } from '../vertices.js';

export function addDescribe(command: Command): Command {
  return command.option('--describe <property...>', 'vertex properties to describe communities by');
}

export function addCommunities(program: Command, terminal: Terminal): void {
  const finding = addDescribe(
    program
      .command('communities')
      .description('has it communities beyond chance, and how strong?')
      .optionsGroup(QUESTION),
  );
  addQuestion(finding, terminal, {
    validate: resolveCommunities,
    ask: communities,
    more: async () => (finding.opts().csv ? { assignments: true } : {}),
    format: (result) => (finding.opts().csv ? assignmentsCsv(result) : undefined),
  });
  finding
    .optionsGroup('Output:')
    .option('--csv', "print every vertex's community; reads the whole graph");

  const surrounding = addVertexList(
    program
      .command('around')
      .description('which community surrounds each vertex? Needs no k')
      .optionsGroup('Lists:'),
  );
  addQuestion(surrounding, terminal, {
    validate: resolveAround,
    ask: around,
    more: async () => {
      const vertices = await verticesOf(surrounding, terminal);
      if (vertices.length === 0) throw noVertices();
      return { vertices };
    },
  });
  surrounding.argument('[vertex...]', 'the vertices to ask about');

  const measuring = program
    .command('profile')
    .description('what are its degrees, hubs, clustering and small components?');
  addQuestion(measuring, terminal, { validate: resolveProfile, ask: profile });
}
