import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cases } from '../bench/calibration/cases.js';
import * as tuning from '../src/testers/tuning.js';
import { withoutData } from './support/data.js';

const source = readFileSync('src/testers/tuning.ts', 'utf8');

test.each(Object.keys(tuning))(
  '%s states its criterion, and a command that measures it',
  (name) => {
    const comment = source
      .slice(0, source.indexOf(`export const ${name} `))
      .split(/^\/\*\*/m)
      .at(-1);
    expect(comment).toMatch(/@fit \S[^]*@measure npm run (tune|test:long) -- \S/);
    const [, only] = /--only '(.*)'/.exec(comment) ?? [];
    if (only && !withoutData)
      expect(cases.filter(({ title }) => new RegExp(only).test(title))).not.toEqual([]);
  },
);
