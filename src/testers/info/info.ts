import { counted } from '../../core/words.js';
import type { GraphSchema, SourceDescription, VertexSet } from '../../oracle/types.js';
import type { Result } from '../result.js';
import { Run } from '../run.js';

export type InfoResult = Result<'info', object, Record<string, never>> & {
  readonly source: Pick<SourceDescription, 'kind' | 'sampling' | 'details'> & {
    readonly slots: number;
    /** From the command line and the monitor, for a source that has one. In code, call the oracle's `schema`. */
    readonly schema?: GraphSchema;
  };
};

/** What the adapter understood of its source, and how it will be sampled. It makes no lookup. */
export function info(source: VertexSet): InfoResult {
  const run = new Run(source, { seed: 0 });
  const { vertexCount, edgeCount, slotCount, description } = source;
  const edges =
    edgeCount === null
      ? '. Its edges are not counted, as merging parallel ones would take a scan'
      : ` and ${counted(edgeCount, 'edge')}`;
  const reason = `The graph has ${source.vertexCountIsEstimate ? 'about ' : ''}${counted(vertexCount, 'vertex', 'vertices')}${edges}.`;
  const {
    kind = 'custom',
    sampling = 'Slots are drawn at random.',
    details = {},
  } = description ?? {};
  return {
    ...run.result('info', { verdict: 'accept', reason }, {}, {}),
    source: { kind, sampling, slots: slotCount, details },
  };
}
