import { unescape } from 'node:querystring';

/** `fetch` refuses a URL with credentials. This gives it without them, and the header that carries them. */
export function splitCredentials(address: string): { url: URL; headers: Record<string, string> } {
  const url = new URL(address);
  // Unlike decodeURIComponent, this takes a password with a bare % as it is.
  const credentials = unescape(`${url.username}:${url.password}`);
  const headers: Record<string, string> = url.username
    ? { authorization: `Basic ${Buffer.from(credentials).toString('base64')}` }
    : {};
  url.username = url.password = '';
  return { url, headers };
}
