import { readdirSync, readFileSync } from 'node:fs';

export const pages = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

export const matches = (page, pattern) =>
  [...readFileSync(page, 'utf8').matchAll(pattern)].map(([, found]) => found);

/** A page's code blocks in order. Those that need a server name it at 127.0.0.1. */
export const examplesOf = (page) =>
  [...readFileSync(page, 'utf8').matchAll(/^```(\w*)\n([^]*?)^```/gm)].map(
    ([, language, code]) => ({
      language,
      code,
      needsServer: code.includes('127.0.0.1'),
    }),
  );

/** What a script's comments say that it prints. */
export const promisedBy = (code) =>
  [...code.matchAll(/^console\.log.* \/\/ (.*)$/gm)].map(([, output]) => output);
