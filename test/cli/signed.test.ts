import { expect, test } from 'vitest';
import { cli } from '../support/cli.js';

const TRIANGLES = 'from,to,rating\na,b,5\nb,c,2\nc,a,-1\na,c,3\nc,d,\n';

test.each([
  [['balance'], 0, /^Yes\. The network is balanced/],
  [
    ['balance', '--merge', 'negative'],
    1,
    /^No\..*100 % of its triangles are unbalanced[^]*Witness +. \(.\) . \(.\) . \(.\) .\n/,
  ],
  [['factions', '--k', 1, '--neutral', 2.5], 1, /does not form a single camp/],
  [['factions', '--missing', 'negative'], 0, /mutually hostile camps/],
  [
    ['info', '--merge', 'agree'],
    0,
    /Sign column +rating[^]*Pairs cancelled +1\n +Unsigned edges +1/,
  ],
])('%j exits with %i', async ([command, ...flags], code, text) => {
  expect(await cli([command, '-', ...flags], { stdin: TRIANGLES })).toMatchObject({
    code,
    stdout: expect.stringMatching(text),
  });
});

test('edges without a sign are reported on stderr', async () => {
  expect((await cli(['balance', '-'], { stdin: TRIANGLES })).stderr).toMatch(
    /^warning: 1 edge has no sign/,
  );
});

test.each([
  [['--family', 'pure', '--clusters', 2], ['balance', '--missing', 'negative'], 0],
  [['--family', 'pure'], ['factions', '--missing', 'negative', '--k', 5], 0],
  [['--family', 'mixed-flip'], ['factions', '--missing', 'negative'], 1],
  [['--clusters', 2, '--flip', 0, '--leak', 0.3], ['balance'], 0],
  [['--clusters', 2, '--flip', 0.1, '--leak', 0.3], ['balance'], 1],
])('generate %j into %j exits with %i', async (made, [command, ...flags], code) => {
  const { stdout } = await cli(['generate', '-', '--vertices', 120, ...made]);
  expect((await cli([command, '-', '--seed', 1, ...flags], { stdin: stdout })).code).toBe(code);
});

test('options of another family are refused', async () => {
  expect(await cli(['generate', '-', '--family', 'pure', '--leak', 0.1])).toMatchObject({
    code: 3,
    stderr: expect.stringMatching(/no option "leak"/),
  });
});
