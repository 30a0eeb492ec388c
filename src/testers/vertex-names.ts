import type { GraphsondeError } from '../core/errors.js';
import { custom } from '../core/option-types.js';
import { required } from '../core/options.js';
import { invalidOption } from '../core/validate.js';

/** Users give names as they have them: text, or numbers that stand for their digits. */
export type VertexName = string | number | bigint;

export const VERTEX_OPTIONS = {
  /** The vertices to ask about. */
  vertices: required(
    custom<readonly VertexName[]>(Array.isArray, 'an array of names', {
      argument: ['[vertex...]', 'the vertices to ask about'],
      flag: '--vertices <file>',
      help: 'a file of vertices to ask about, one on each line; - for standard input',
      read: (written) => written,
      fromFile: async (path, files, given = []) => [...given, ...(await files.readNames(path))],
    }),
  ),
};

export function noVertices(): GraphsondeError {
  return invalidOption(
    'Name some vertices after the source, or a file of them with --vertices.',
    'vertices',
  );
}
