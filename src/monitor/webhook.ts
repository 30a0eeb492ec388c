import { pause } from '../core/waiting.js';
import { splitCredentials } from '../io/http.js';
import type { Alert } from './alert.js';
import type { Outbox } from './outbox.js';

const TIMEOUT_MS = 5000;
/** The pause after a failure doubles from the first to the second. */
const FIRST_PAUSE_MS = 1000;
const LONGEST_PAUSE_MS = 60_000;

interface Listeners {
  onFailure(warning: string): void;
  onUnwritable(error: unknown): void;
}

/** Posts an outbox's alerts in order, apart from the checks, until each has been taken. */
export class Webhook {
  private readonly stopping = new AbortController();
  private delivering: Promise<void> | undefined;

  /** Without a `url`, alerts that are left from earlier wait for one. */
  constructor(
    public url: string | undefined,
    readonly outbox: Outbox,
    private readonly listeners: Listeners,
  ) {}

  /** It returns once the alert is stored, not once it is delivered. */
  async send(alert: Alert): Promise<void> {
    if (this.url === undefined) return;
    await this.outbox.add(alert).catch(this.listeners.onUnwritable);
    this.deliver();
  }

  deliver(): void {
    if (this.isIdle()) return;
    this.delivering ??= this.deliverAll().finally(() => {
      this.delivering = undefined;
      if (!this.stopping.signal.aborted) this.deliver();
    });
  }

  /** Goes on until all are delivered or an attempt fails. What is left stays in the outbox. */
  async close(): Promise<void> {
    this.stopping.abort();
    await this.delivering;
  }

  private isIdle(): boolean {
    return this.url === undefined || this.outbox.waiting.length === 0;
  }

  private async deliverAll(): Promise<void> {
    const { signal } = this.stopping;
    for (let pauseMs = FIRST_PAUSE_MS; !this.isIdle();) {
      const alert = this.outbox.waiting[0]!;
      if (await this.post(this.url!, alert)) {
        pauseMs = FIRST_PAUSE_MS;
        await this.outbox.remove(alert).catch(this.listeners.onUnwritable);
        continue;
      }
      await pause(pauseMs, signal).catch(() => undefined);
      if (signal.aborted) return;
      pauseMs = Math.min(2 * pauseMs, LONGEST_PAUSE_MS);
    }
  }

  /** The URL is a secret, so no warning quotes it or an error that might. */
  private async post(address: string, alert: Alert): Promise<boolean> {
    const { url, headers } = splitCredentials(address);
    const response = await fetch(url, {
      method: 'POST',
      headers: { ...headers, 'content-type': 'application/json' },
      body: JSON.stringify(alert),
      redirect: 'error',
      signal: AbortSignal.timeout(TIMEOUT_MS),
    }).catch(() => null);
    await response?.body?.cancel().catch(() => undefined);
    if (!response?.ok)
      this.listeners.onFailure(
        `The webhook ${response ? `answered ${response.status}` : 'could not be reached in time'}. The alert is kept, and will be tried again.`,
      );
    return response?.ok ?? false;
  }
}
