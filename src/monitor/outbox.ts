import { rm } from 'node:fs/promises';
import { GraphsondeError, ifPossible, laterFormat } from '../core/errors.js';
import { TaskQueue } from '../core/waiting.js';
import { readIfPresent, writeAtomically } from '../io/atomic.js';
import { fieldsOf } from '../io/json.js';
import type { Alert } from './alert.js';

const FORMAT = 'graphsonde-outbox';
const VERSION = 1;
const MOST_WAITING = 1000;

/** The alerts that are not delivered yet, oldest first. Its file exists only while there are any. */
export class Outbox {
  private readonly writing = new TaskQueue();

  private constructor(
    public file: string,
    private alerts: readonly Alert[],
  ) {}

  static async open(file: string): Promise<Outbox> {
    return new Outbox(file, await readAlerts(file));
  }

  get waiting(): readonly Alert[] {
    return this.alerts;
  }

  /** Beyond 1,000, the oldest is dropped. Like `remove`, it takes effect even where the file cannot be written. */
  add(alert: Alert): Promise<void> {
    return this.save([...this.alerts.slice(1 - MOST_WAITING), alert]);
  }

  remove(alert: Alert): Promise<void> {
    return this.save(this.alerts.filter((one) => one !== alert));
  }

  /** Goes on in another file, with what that holds. */
  async moveTo(other: Outbox): Promise<void> {
    const { file } = this;
    this.file = other.file;
    await this.save([...other.alerts, ...this.alerts]);
    await rm(file, { force: true });
  }

  private save(alerts: readonly Alert[]): Promise<void> {
    this.alerts = alerts;
    const { file } = this;
    return this.writing.run(() =>
      alerts.length > 0
        ? writeAtomically(file, [JSON.stringify({ format: FORMAT, version: VERSION, alerts })])
        : rm(file, { force: true }),
    );
  }
}

async function readAlerts(file: string): Promise<Alert[]> {
  const bytes = await readIfPresent(file);
  if (!bytes) return [];
  const { format, version, alerts } = fieldsOf(ifPossible(() => JSON.parse(String(bytes))));
  if (format === FORMAT && Number(version) > VERSION)
    throw laterFormat(file, Number(version), VERSION);
  if (format === FORMAT && Array.isArray(alerts)) return alerts as Alert[];
  throw new GraphsondeError(
    'STATE_DAMAGED',
    `${file} should hold undelivered alerts, but is damaged. It was left as it is; move it away.`,
  );
}
