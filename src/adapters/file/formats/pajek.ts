import { invalidOption } from '../../../core/validate.js';
import { malformed, splitLines } from '../../../io/lines.js';
import { checkVertexCount, plainInteger } from '../../../oracle/memory/names.js';
import type { Parser } from './format.js';

const SECTIONS = /^(network|vertices|arcs|edges|arcslist|edgeslist|matrix)$/;

/** What a project file (.paj) holds beside its network. */
const EXTRAS = /^(partition|vector|cluster|permutation|hierarchy)$/;

/** Pajek's .net and .paj. Vertices are named by their labels if those all differ, and otherwise by their numbers. */
export const parsePajek: Parser = async (text, builder, { signs, weight: weightName }) => {
  if (weightName !== undefined && !/^(weight|3)$/i.test(weightName))
    throw invalidOption("A Pajek file's edges have one value. Ask for it with --weight weight.");
  if (signs?.column !== undefined)
    throw invalidOption("A Pajek file's signs are its weights. Remove --sign-column.");
  const labels = new Map<number, string>();
  let [section, count, firstMode, number, rows, matrixRow] = ['network', 0, 0, 0, 0, 0];
  let names: string[] | undefined;
  const nameAll = (): string[] => {
    const labelled = Array.from(
      { length: count },
      (_, index) => labels.get(index + 1) ?? String(index + 1),
    );
    const chosen =
      new Set(labelled).size === count ? labelled : labelled.map((_, index) => String(index + 1));
    for (const name of chosen) builder.addVertex(name);
    return chosen;
  };

  for await (const lines of splitLines(text)) {
    for (const line of lines) {
      number++;
      const [first, ...rest] = line.match(/"[^"]*"|\S+/g) ?? [];
      const vertexOf = (field: string | number | undefined): number => {
        const vertex = plainInteger(String(field), count + 1);
        if (!vertex) throw malformed(number, line, `needs vertex numbers from 1 to ${count}.`);
        return vertex;
      };
      const link = (
        source: string | number,
        target: string | number | undefined,
        weight?: string,
      ): void => {
        names ??= nameAll();
        rows++;
        // Pajek's default weight is 1. What follows the ends may also be a drawing option.
        builder.addEdge(
          names[vertexOf(source) - 1]!,
          names[vertexOf(target) - 1]!,
          weight && !/^[a-z]/i.test(weight) ? weight : 1,
        );
      };
      if (first === undefined || first[0] === '%') continue;
      if (first[0] === '*') {
        const starts = first.slice(1).toLowerCase();
        // Each of those has a line of *Vertices of its own.
        if (EXTRAS.test(starts) || (section === 'extra' && starts === 'vertices')) {
          section = 'extra';
          continue;
        }
        [section, matrixRow] = [starts, 0];
        if (!SECTIONS.test(section) || (section === 'vertices' && count > 0))
          throw malformed(
            number,
            line,
            'starts something other than one network. Save the network alone, as .net.',
          );
        if (section === 'vertices')
          [count, firstMode] = [checkVertexCount(Number(rest[0]) || 0), Number(rest[1]) || 0];
      } else if (section === 'extra') {
        continue;
      } else if (section === 'vertices') {
        labels.set(vertexOf(first), rest[0]?.replace(/^"|"$/g, '') || first);
      } else if (section === 'matrix') {
        matrixRow++;
        [first, ...rest].forEach(
          (weight, column) =>
            Number(weight) !== 0 && link(matrixRow, firstMode + column + 1, weight),
        );
      } else if (section.endsWith('list')) {
        for (const target of rest)
          link(first, target.replace(/^-/, ''), target[0] === '-' ? '-1' : '1');
      } else {
        link(first, rest[0], rest[1]);
      }
    }
  }
  return { rows };
};
