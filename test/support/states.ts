import { freshSeed } from '../../src/core/random.js';
import { numbersIn } from '../../src/core/statistics.js';
import { Confirmation } from '../../src/monitor/confirmation.js';

/** The monitor's rule for states, around `ask(seed)`, which gives a result or throws. */
export function watchInMemory(ask, { graceMs = 0, nextSeed = freshSeed } = {}) {
  const [entries, changes] = [[], []];
  const runs = {
    entries: () => entries.slice(-240),
    async run(seed) {
      try {
        const { verdict, estimates, cost, seed: used } = await ask(seed ?? nextSeed());
        return {
          outcome: verdict,
          seed: used,
          estimates: numbersIn(estimates),
          cost,
          replay: seed !== undefined,
        };
      } catch (error) {
        if (!error.code) throw error;
        return { outcome: 'error', code: error.code };
      }
    },
    async record(finding, state, basis) {
      const previous = entries.at(-1)?.state;
      if (previous && previous !== state) changes.push(`${previous} to ${state}`);
      entries.push({ ...finding, state, basis });
    },
  };
  const confirmation = new Confirmation(runs, graceMs);
  return { entries, changes, evaluate: () => confirmation.evaluate() };
}
