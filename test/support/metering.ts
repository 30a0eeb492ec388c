import { Metered } from '../../src/oracle/metered.js';
import { resolveSettings } from '../../src/testers/options.js';

export const metered = (source, options = {}) =>
  new Metered(source, resolveSettings(options).metering);

/** The same oracle, with every batch that reaches it kept in `batches`. */
export function recorded(source, method = 'neighbors') {
  const batches = [];
  const call = (keys, context) => {
    batches.push([...keys]);
    return source[method](keys, context);
  };
  return { ...source, batches, [method]: call };
}

/** An oracle that knows as little as a live database: not its edges' number. `plain` also drops what is optional. */
export function uncounted(source, plain = false) {
  return {
    ...source,
    edgeCount: null,
    ...(plain && { edgeSlots: undefined, degreeBounds: undefined }),
  };
}
