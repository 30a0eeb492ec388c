import type { EdgeList } from '../oracle/edge-list.js';
import { checkChoice } from '../oracle/validate.js';
import { planPlanted, type PlantedOptions } from './planted-options.js';
import { plantedEdges } from './planted.js';
import { planSignedFamily, SIGNED_FAMILIES, signedFamilyEdges } from './signed-families.js';

const FAMILIES = ['planted', ...SIGNED_FAMILIES] as const;

type GenerateOptions = PlantedOptions & { readonly family?: (typeof FAMILIES)[number] };

/** A graph of any family, ready to be written, and the options that made it with their defaults. */
export function generateGraph({ family = 'planted', ...options }: GenerateOptions): {
  plan: object;
  graph: EdgeList;
} {
  checkChoice('family', family, FAMILIES);
  if (family === 'planted') {
    const plan = planPlanted(options);
    return { plan: { family, ...plan }, graph: plantedEdges(plan) };
  }
  const plan = planSignedFamily({ family, ...options });
  return { plan, graph: signedFamilyEdges(plan) };
}
