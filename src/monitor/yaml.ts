import {
  isMap,
  isScalar,
  LineCounter,
  parseDocument,
  visit,
  type ErrorCode as YamlCode,
} from 'yaml';
import { GraphsondeError, ifPossible } from '../core/errors.js';
import { readText } from '../io/text.js';

const LONGEST_CONFIG = 2 ** 20;

/** The parser's own messages quote the text, which may hold a secret. */
const PROBLEMS: Partial<Record<YamlCode, string>> = {
  BAD_INDENT: 'the indentation does not match the lines above, or a bracket above is not closed',
  BAD_DQ_ESCAPE: 'a backslash in double quotes starts an unknown escape; use single quotes',
  BAD_SCALAR_START: 'a value starts with a reserved character; put it in quotes',
  BLOCK_AS_IMPLICIT_KEY:
    'a second name follows on the same line or is indented too far; put a value that holds ": " in quotes',
  BLOCK_IN_FLOW: 'a comma is missing between the fields in braces',
  DUPLICATE_KEY: 'this name is already used in the same mapping; rename or remove one',
  MISSING_CHAR: 'a closing quote or bracket, a comma, or a colon with its space is missing',
  MULTILINE_IMPLICIT_KEY: 'a name has no colon and space after it',
  MULTIPLE_DOCS: 'a second document starts here; remove the ---',
  TAB_AS_INDENT: 'a tab indents the line; use spaces',
  UNEXPECTED_TOKEN: 'something is out of place; check the brackets, commas and quotes',
};

export interface YamlFile {
  /** Undefined if there are faults. */
  readonly value: unknown;
  readonly faults: readonly { readonly line: number; readonly problem: string }[];
  /** The line of the field at this path, or of the nearest one around it. */
  lineOf(path: readonly string[]): number | undefined;
}

export async function readYaml(path: string): Promise<YamlFile> {
  let content = '';
  for await (const chunk of readText(path)) {
    if ((content += chunk).length > LONGEST_CONFIG)
      throw new GraphsondeError(
        'INVALID_CONFIG',
        `${path} is not a valid config. It is longer than 1 MB.`,
      );
  }
  const lineCounter = new LineCounter();
  const document = parseDocument(content, { lineCounter, logLevel: 'error' });
  const lineAt = (offset: number): number =>
    lineCounter.linePos(Math.min(offset, content.trimEnd().length)).line;
  const problems = new Map<number, string>();
  for (const { code, pos } of document.errors.toReversed()) {
    const line = lineAt(pos[0]);
    const unquoted = /[{[].*[:,[]\s*\$\{/.test(content.split('\n')[line - 1] ?? '');
    problems.set(
      line,
      unquoted
        ? "inside braces or brackets, ${NAME} needs quotes: '${NAME}'"
        : (PROBLEMS[code] ?? PROBLEMS.UNEXPECTED_TOKEN!),
    );
  }
  visit(document, {
    Alias(_, alias) {
      if (!alias.resolve(document))
        problems.set(
          lineAt(alias.range![0]),
          'a value starts with * but names no anchor; put it in quotes',
        );
    },
  });
  const faults = [...problems]
    .sort(([a], [b]) => a - b)
    .map(([line, problem]) => ({ line, problem }));
  return {
    value: faults.length > 0 ? undefined : ifPossible(() => document.toJS()),
    faults,
    lineOf(keys) {
      let [node, line]: [unknown, number | undefined] = [document.contents, undefined];
      for (const key of keys) {
        const pair =
          isMap(node) &&
          node.items.find((one) => isScalar(one.key) && String(one.key.value) === key);
        if (!pair || !isScalar(pair.key)) break;
        [node, line] = [pair.value, lineAt(pair.key.range![0])];
      }
      return line;
    },
  };
}
