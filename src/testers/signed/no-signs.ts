import { GraphsondeError } from '../../core/errors.js';

export function noSigns(): GraphsondeError {
  return new GraphsondeError(
    'NO_SIGNS',
    'The oracle gives no signs. Open it with the signs option, as in readGraph(path, { signs: {} }).',
  );
}

export function noSignedEdge(): GraphsondeError {
  return new GraphsondeError(
    'NO_SIGNS',
    'None of the edges that were read has a sign. Check the filters, and where the signs are said to be.',
  );
}
