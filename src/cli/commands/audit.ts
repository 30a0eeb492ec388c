import type { Command } from 'commander';
import { writeAtomically } from '../../adapters/file/atomic.js';
import type { GraphsondeError } from '../../oracle/errors.js';
import type { Oracle } from '../../oracle/types.js';
import { auditPage } from '../../report/html/audit-page.js';
import {
  audit,
  resolveAudit,
  type AuditOptions,
  type AuditResult,
} from '../../testers/audit/audit.js';
import { addCheck, checkOptionsOf, report } from '../check.js';
import { flagsOf } from '../flags.js';
import { QUESTION } from '../question.js';
import { addSource, asksForSigns, withSource } from '../sources/source.js';
import type { Terminal } from '../terminal.js';
import { addThresholds } from './clusters.js';

export function addAudit(program: Command, terminal: Terminal): void {
  const command = program
    .command('audit')
    .description('what shape is the graph in? Needs no k, and runs every check that applies');
  addCheck(addThresholds(command.optionsGroup(QUESTION)))
    .optionsGroup('Output:')
    .option('--html <file>', 'also write a self-contained report');
  addSource(command, 'if-asked').action(async (address: string, { html }: { html?: string }) => {
    const options = {
      ...flagsOf<AuditOptions>(command, QUESTION),
      ...checkOptionsOf(command, terminal),
    };
    resolveAudit(options);
    const result = await auditSource(address, command, terminal, options);
    report(result, command, terminal);
    if (html !== undefined)
      await writeAtomically(html, [
        auditPage(result, { command: replayOf(terminal.args, result.seed) }),
      ]);
  });
}

/** Unless flags settle it, the source is first tried as a signed one. Standard input cannot be read twice. */
async function auditSource(
  address: string,
  command: Command,
  terminal: Terminal,
  options: AuditOptions,
): Promise<AuditResult> {
  const ifSigned = (graph: Oracle): Promise<AuditResult> | null =>
    graph.description?.details.negativeEdges === 0 ? null : audit(graph, options);
  const guessing = address !== '-' && !asksForSigns(command);
  const signed =
    guessing &&
    (await withSource(address, command, terminal, { ...options, signs: 'always' }, ifSigned).catch(
      (error: GraphsondeError) => {
        if (['NO_SIGNS', 'INVALID_SIGN', 'EMPTY_GRAPH', 'KAFKA_BAD_MESSAGES'].includes(error.code))
          return null;
        throw error;
      },
    ));
  return (
    signed ||
    withSource(address, command, terminal, { ...options, signs: 'if-asked' }, (graph) =>
      audit(graph, options),
    )
  );
}

/** The same command line with its seed, for a POSIX shell, and without any credentials. */
function replayOf(args: readonly string[], seed: string): string {
  const seeded = args.some((arg) => /^--seed(=|$)/.test(arg)) ? args : [...args, '--seed', seed];
  const words = seeded.map((arg) => arg.replace(/(:\/\/).*@/s, '$1'));
  return [
    'graphsonde',
    ...words.map((word) =>
      /^[\w./:=,+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`,
    ),
  ].join(' ');
}
