import { choice } from '../core/option-types.js';
import type { OptionsOf } from '../core/options.js';
import type { EdgeList } from '../oracle/edge-list.js';
import { planPlanted, PLANTED_OPTIONS } from './planted-options.js';
import { plantedEdges } from './planted.js';
import { planSignedFamily, SIGNED_FAMILIES, signedFamilyEdges } from './signed-families.js';

export const GENERATE_OPTIONS = {
  family: choice(['planted', ...SIGNED_FAMILIES], {
    flag: '--family <name>',
    help: `the kind of graph: planted (default), or a complete signed graph: ${SIGNED_FAMILIES.join(', ')}`,
  }),
  ...PLANTED_OPTIONS,
};

type GenerateOptions = OptionsOf<typeof GENERATE_OPTIONS>;

/** A graph of any family, ready to be written, and the options that made it with their defaults. */
export function generateGraph({ family = 'planted', ...options }: GenerateOptions): {
  plan: object;
  graph: EdgeList;
} {
  GENERATE_OPTIONS.family.check(family, 'family');
  if (family === 'planted') {
    const plan = planPlanted(options);
    return { plan: { family, ...plan }, graph: plantedEdges(plan) };
  }
  const plan = planSignedFamily({ family, ...options });
  return { plan, graph: signedFamilyEdges(plan) };
}
