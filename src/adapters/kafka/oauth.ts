import { GraphsondeError } from '../../core/errors.js';
import { invalidOption } from '../../core/validate.js';
import { splitCredentials } from '../../io/http.js';
import { fieldsOf } from '../../io/json.js';
import type { Access } from './access.js';

const TIMEOUT_MS = 10_000;
/** A token is renewed after this share of its life. */
const RENEW_AT = 0.8;

type Token = { value: string; extensions?: Access['extensions'] };

/** Gives a fixed token, or gets them by OAuth's client credentials grant. */
export function tokenProvider({
  token,
  oauthUrl,
  oauthScope,
  username,
  password,
  extensions,
}: Access): () => Promise<Token> {
  if (oauthUrl === undefined && token) return async () => ({ value: token, extensions });
  if (!/^https?:/i.test(oauthUrl ?? '') || !URL.canParse(oauthUrl!) || !username || !password)
    throw invalidOption(
      "oauthbearer needs KAFKA_TOKEN; or --oauth-url, with the client's id and secret in KAFKA_USERNAME and KAFKA_PASSWORD. In a config these are token, oauthUrl, username and password.",
      'sasl',
    );
  let current = { value: '', renewAt: 0 };
  return async () => {
    if (Date.now() < current.renewAt) return { value: current.value, extensions };
    const response = await fetch(splitCredentials(oauthUrl!).url, {
      method: 'POST',
      headers: {
        authorization: `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`,
      },
      body: new URLSearchParams({
        grant_type: 'client_credentials',
        ...(oauthScope && { scope: oauthScope }),
      }),
      redirect: 'error',
      signal: AbortSignal.timeout(TIMEOUT_MS),
    }).catch(() => null);
    const { access_token: value, expires_in: seconds } = fieldsOf(
      await response?.json().catch(() => null),
    );
    if (typeof value !== 'string')
      throw new GraphsondeError(
        'KAFKA_AUTH',
        `The token endpoint ${response ? `answered ${response.status} without a token` : 'could not be reached'}. Check its URL, and the client's id, secret and scope.`,
      );
    current = { value, renewAt: Date.now() + RENEW_AT * 1000 * (Number(seconds) || 0) };
    return { value, extensions };
  };
}
