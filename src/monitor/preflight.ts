import { checkWritable } from './claims.js';
import type { Config } from './config.js';
import { History } from './history.js';
import { Outbox } from './outbox.js';

/** Throws what a start would, as far as that shows without connecting or writing. It may run beside a monitor. */
export async function preflight(config: Config): Promise<void> {
  await checkWritable(config.claims);
  await History.read(config.history);
  await Outbox.open(config.outbox);
}
