import { expect, test } from 'vitest';
import { splitCredentials } from '../../src/io/http.js';

test.each([
  ['ann:p%40ss', 'ann:p@ss'],
  ['ann:100%', 'ann:100%'],
  ['token', 'token:'],
])('the credentials %s move from the URL into a header', (written, meant) => {
  const { url, headers } = splitCredentials(`http://${written}@127.0.0.1:1/path?x=1`);
  expect(String(url)).toBe('http://127.0.0.1:1/path?x=1');
  expect(headers).toEqual({ authorization: `Basic ${btoa(meant)}` });
});

test('a URL without credentials gets no header', () => {
  expect(splitCredentials('http://127.0.0.1:1/').headers).toEqual({});
});
