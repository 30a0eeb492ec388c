import { numbersIn } from '../../core/statistics.js';
import { resolveThresholds } from '../clusters/options.js';
import { defineCheck, type CheckDefinition, type CheckResult } from '../definition.js';
import { AUDIT_OPTIONS, auditWith } from './audit.js';
import { auditRows, auditSections } from './report.js';
import { SHAPES } from './shape.js';

/** The audit that runs those of `checks` that take part in one. */
export function auditCheck(checks: readonly CheckDefinition[]): CheckDefinition {
  return defineCheck({
    name: 'audit',
    question: 'what shape is the graph in? Start here: it runs every check that applies',
    options: AUDIT_OPTIONS,
    needs: ['allEdges'],
    optionalSigns: 'if-any',
    usesWeights: true,
    yesOrNo: false,
    validate: resolveThresholds,
    run: (graph, options, signed) => auditWith(checks, graph, { ...options, signed }),
    metrics: ({ estimates, checks: parts }) =>
      numbersIn({
        ...estimates,
        shape:
          estimates.shape &&
          Object.fromEntries(SHAPES.map((one) => [one, Number(one === estimates.shape)])),
        ...Object.fromEntries(
          Object.values<CheckResult>({ ...parts }).map((part) => [part.check, part.estimates]),
        ),
      }),
    rows: auditRows,
    page: auditSections,
  });
}
