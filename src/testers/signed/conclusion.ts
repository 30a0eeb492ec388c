import { counted, percent } from '../../core/words.js';
import type { Findings, Judgement } from './findings.js';
import { forbiddenTypes, type Question } from './question.js';

/** The verdict as one plain sentence. */
export function reasonFor(
  { verdict, basis }: Judgement,
  question: Question,
  findings: Findings,
): string {
  const { camps, tolerance, epsilon, missing } = question;
  const goal =
    camps === 2
      ? 'two hostile camps'
      : camps === Infinity
        ? 'mutually hostile camps'
        : camps === 1
          ? 'a single camp'
          : `at most ${camps} hostile camps`;
  const [is, isNot] =
    camps === 2 ? ['is balanced', 'is not balanced'] : [`forms ${goal}`, `does not form ${goal}`];
  const bad =
    camps === 2
      ? 'are unbalanced'
      : camps === 1
        ? 'hold a hostile pair'
        : 'hold two enemies with a common friend';
  const { census, fourCycles } = findings;
  const share = fourCycles ? fourCycles.unbalancedShare() : census?.shareOf(forbiddenTypes(camps));
  const cycles = fourCycles ? 'four-cycles' : 'triangles';
  const about =
    share &&
    `${share.low === share.high ? '' : 'about '}${percent(share.value)} of its ${cycles} ${bad}`;
  const signs = missing === 'negative' ? 'pairs' : 'edges';
  switch (basis) {
    case 'flawless':
      return `The network ${is}: every sign fits a division into ${goal}.`;
    case 'witness': {
      const { kind, edges } = findings.witness!;
      const shown =
        kind === 'cycle' ? `a cycle of ${edges.length} edges` : counted(edges.length, 'edge');
      const informative = share?.value && share.high - share.low < 0.2;
      return `The network ${isNot}: ${informative ? about : `no division into ${goal} can satisfy ${shown} that it holds`}.`;
    }
    case 'no-witness':
      return verdict === 'accept'
        ? `The network ${is}, or nearly: the sample holds no contradiction, and would if ${percent(epsilon)} of its ${signs} were wrong.`
        : 'Too few of the sampled edges have a sign to tell; narrow the filters, or use exhaustive mode.';
    case 'share':
      if (verdict === 'inconclusive') {
        return `The sample cannot tell the share of bad ${cycles} from the tolerance of ${percent(tolerance)}; use exhaustive mode, and no sketch.`;
      }
      return `The network is ${verdict === 'accept' ? 'within' : 'beyond'} the tolerance of ${percent(tolerance)}: ${about}.`;
    case 'distance':
      if (verdict === 'accept')
        return `The network is close to ${goal}: under ${percent(epsilon)} of its pairs would have to change sign.`;
      if (verdict === 'reject')
        return `The network is not close to ${goal}: over ${percent(tolerance)} of its pairs would have to change sign.`;
      return `The distance from ${goal} could be shown neither to be above ${percent(tolerance)} nor below ${percent(epsilon)}; lower the tolerance or raise epsilon.`;
    case 'no-triangles':
      return `The network ${isNot}, but the tolerance is a share of triangles${fourCycles ? ', or else of four-cycles,' : ''} and none was found; check it with a tolerance of 0.`;
    case 'thin-sketch':
      return 'The sketch holds no contradiction, but is too thin to rule one out; give a tolerance or a larger sketch, or read a snapshot.';
    case 'camps-unknown':
      return `Nothing speaks against hostile camps, but whether ${camps} of them are enough is not settled; that takes exhaustive mode, a tolerance of 0, and a puzzle that is small enough to solve.`;
  }
}
