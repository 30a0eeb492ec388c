import type { Cell, Row } from '../core/sections.js';
import { percent } from '../core/words.js';
import type { Description, Trait } from './describe.js';

/** Text has room for fewer members than a result holds. */
const MEMBERS_SHOWN = 5;

function traitText({ property, value, share, overallShare }: Trait): string {
  return `${property} ${value}: ${percent(share)}, against ${percent(overallShare)} overall`;
}

export function descriptionRows({ members, traits }: Description): Row[] {
  const names = members.slice(0, MEMBERS_SHOWN).join(', ');
  return [
    ['', names ? `  around ${names}` : null],
    ...traits.map((trait): Row => ['', `  ${traitText(trait)}`]),
  ];
}

export function descriptionCell({ members, traits }: Description): Cell {
  return { text: members.join(', '), notes: traits.map(traitText) };
}
