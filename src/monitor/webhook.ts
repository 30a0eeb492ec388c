import { TaskQueue } from '../core/waiting.js';
import { splitCredentials } from '../io/http.js';
import type { Entry, Outcome } from './entry.js';

const TIMEOUT_MS = 5000;
const MOST_WAITING = 100;

/** Posts changes of state, in order. One that fails waits for the next run, and is tried again. */
export class Webhook {
  private waiting: string[] = [];
  private readonly sending = new TaskQueue();

  constructor(
    private readonly url: string,
    private readonly warn: (warning: string) => void,
  ) {}

  add(entry: Entry, previous: Outcome): void {
    // Chat services read angle brackets in `text` as mentions and links.
    const text =
      `graphsonde: ${entry.check} went from ${previous} to ${entry.state}. ${entry.reason}`.replaceAll(
        '<',
        '&lt;',
      );
    this.waiting = [
      ...this.waiting.slice(1 - MOST_WAITING),
      JSON.stringify({ text, previous, ...entry }),
    ];
  }

  flush(): Promise<void> {
    return this.sending.run(async () => {
      while (this.waiting.length > 0 && (await this.post(this.waiting[0]!))) this.waiting.shift();
    });
  }

  /** The URL is a secret, so no warning quotes it or an error that might. */
  private async post(body: string): Promise<boolean> {
    const { url, headers } = splitCredentials(this.url);
    const response = await fetch(url, {
      method: 'POST',
      headers: { ...headers, 'content-type': 'application/json' },
      body,
      redirect: 'error',
      signal: AbortSignal.timeout(TIMEOUT_MS),
    }).catch(() => null);
    await response?.body?.cancel();
    if (!response?.ok)
      this.warn(
        `The webhook ${response ? `answered ${response.status}` : 'could not be reached'}; it will be tried again after the next run.`,
      );
    return response?.ok ?? false;
  }
}
