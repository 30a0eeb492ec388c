import type { Command } from 'commander';
import type { Oracle } from '../oracle/types.js';
import type { AnyResult } from '../report/text.js';
import { addCheck, checkOptionsOf, report } from './check.js';
import { flagsOf } from './flags.js';
import { addSource, withSource } from './sources/source.js';
import type { Terminal } from './terminal.js';

/** The flags under this heading go to the library function under the same names. */
export const QUESTION = 'Question:';

export interface Question<Options, Answer> {
  readonly signed?: boolean;
  /** Throws on bad options, before the source is opened. */
  readonly validate: (options: Options) => unknown;
  readonly ask: (graph: Oracle, options: Options) => Promise<Answer>;
  /** The options that come from files and arguments. */
  readonly more?: (command: Command) => Promise<Partial<Options>>;
  /** Another text than the usual one, if a flag asks for it. */
  readonly format?: (result: Answer) => string | undefined;
}

/** Completes a command that asks one question of one source. */
export function addQuestion<Options, Answer extends AnyResult>(
  command: Command,
  terminal: Terminal,
  question: Question<Options, Answer>,
): void {
  const signs = question.signed ? 'always' : 'never';
  addSource(addCheck(command), signs).action(async (address: string) => {
    const options = {
      ...flagsOf<Options>(command, QUESTION),
      ...checkOptionsOf(command, terminal),
      ...(await question.more?.(command)),
    };
    question.validate(options);
    const result = await withSource(address, command, terminal, { ...options, signs }, (graph) =>
      question.ask(graph, options),
    );
    report(result, command, terminal, question.format?.(result));
  });
}
