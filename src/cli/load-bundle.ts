import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { cachedDataVersionTag } from 'node:v8';
import { Script } from 'node:vm';
import { ifPossible } from '../core/errors.js';

/**
 * Like `require`, but keeps V8's compiled code in a file beside the bundle, which saves a fifth of each
 * later start. Node does that itself only from version 22. Where the folder is read-only, it does without.
 */
export function loadBundle(path: string): unknown {
  const cache = `${path}.${cachedDataVersionTag()}.cache`;
  const cachedData = ifPossible(() => readFileSync(cache));
  const source = `(function (require, module, __filename, importModule) {${readFileSync(path, 'utf8')}\n})`;
  const script = new Script(source, { filename: path, cachedData });
  const module = { exports: {} };
  script.runInThisContext()(createRequire(path), module, path, (name: string) => import(name));
  if (!cachedData) {
    ifPossible(() => {
      writeFileSync(`${cache}.${process.pid}`, script.createCachedData());
      renameSync(`${cache}.${process.pid}`, cache);
    });
  }
  return module.exports;
}
