import type { Command } from 'commander';
import { writeAtomically } from '../../adapters/file/atomic.js';
import type { GraphsondeError } from '../../oracle/errors.js';
import type { Oracle } from '../../oracle/types.js';
import { invalidOption } from '../../oracle/validate.js';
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
import { addDescribe } from './communities.js';

/** What opening a source with signs fails with where it has none. */
const UNSIGNED = ['NO_SIGNS', 'INVALID_SIGN', 'EMPTY_GRAPH', 'KAFKA_BAD_MESSAGES'];
/** A signed graph that lacks no more than this share of the edges stands for all of them. */
const NEGLIGIBLE = 0.01;

export function addAudit(program: Command, terminal: Terminal): void {
  const command = program
    .command('audit')
    .description('what shape is the graph in? Needs no k, and runs every check that applies');
  addCheck(addDescribe(addThresholds(command.optionsGroup(QUESTION))))
    .optionsGroup('Output:')
    .option('--html <file>', 'also write a self-contained report');
  addSource(command, 'if-asked');
  command.optionsGroup('Source:').option('--no-signs', 'do not look for signs');
  command.action(async (address: string, { html }: { html?: string }) => {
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

/**
 * Unless flags settle it, the source is first tried as a signed one. Where that leaves edges out, it is
 * opened without signs too, so that the shape is that of all edges. Standard input cannot be read twice.
 */
async function auditSource(
  address: string,
  command: Command,
  terminal: Terminal,
  options: AuditOptions,
): Promise<AuditResult> {
  const asGiven = (signed?: Oracle): Promise<AuditResult> =>
    withSource(address, command, terminal, { ...options, signs: 'if-asked' }, (graph) =>
      audit(graph, { ...options, signed }),
    );
  const ignoresSigns = command.getOptionValue('signs') === false;
  if (ignoresSigns && asksForSigns(command))
    throw invalidOption('--no-signs does not go with flags about signs. Remove one or the other.');
  if (ignoresSigns || address === '-' || asksForSigns(command)) return asGiven();

  let opened = false;
  const withSigns = (signed: Oracle): Promise<AuditResult> | null => {
    opened = true;
    const { edgeCount, unsignedCount = Infinity, description } = signed;
    const { negativeEdges, pairsCancelled } = description?.details ?? {};
    // Values that are all positive are weights. Where no edge was lost over them, one reading will do.
    if (negativeEdges === 0)
      return unsignedCount === 0 && pairsCancelled === 0
        ? audit(withoutSigns(signed), options)
        : null;
    return unsignedCount <= NEGLIGIBLE * (edgeCount ?? 0)
      ? audit(signed, options)
      : asGiven(signed);
  };
  const result = await withSource(
    address,
    command,
    terminal,
    { ...options, signs: 'always' },
    withSigns,
  ).catch((error: GraphsondeError) => {
    if (!opened && UNSIGNED.includes(error.code)) return null;
    throw error;
  });
  return result ?? asGiven();
}

function withoutSigns(oracle: Oracle): Oracle {
  const plain = { ...oracle };
  delete plain.signs;
  return plain;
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
