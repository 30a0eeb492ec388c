// Writes docs/api.md from the exports and their comments.
import { format, resolveConfig } from 'prettier';
import ts from 'typescript';
import { ENTRIES } from './typescript.js';

/** A longer type is left to the reader's editor. */
const LONGEST_TYPE = 110;
const INTRO = `# API reference

Every export, with the comments of its source. [Library](library.md) shows how they are used, and
[Results](cli.md#results) what all results have in common. \`npm run docs\` generates this page.`;

export async function apiReference({ checker, print, exported }) {
  const commentOf = (symbol) => ts.displayPartsToString(symbol.getDocumentationComment(checker));
  const typeOf = (name) =>
    checker.getDeclaredTypeOfSymbol(exported.find((one) => one.name === name).symbol);
  const namesIn = (type) => type.getProperties().map(({ name }) => name);
  const short = (text) => (text.length > LONGEST_TYPE ? `${text.slice(0, LONGEST_TYPE)}…` : text);
  const rowsOf = (fields, prefix = '') =>
    fields.map((field) => {
      const type = short(
        print(checker.getTypeOfSymbol(field))
          .replace(/ \| undefined$/, '')
          .replaceAll('readonly ', ''),
      );
      const optional = field.flags & ts.SymbolFlags.Optional ? '?' : '';
      return `- \`${prefix}${field.name}${optional}: ${type}\` ${commentOf(field).replace(/\s+/g, ' ')}`;
    });
  const listOf = (rows) => rows.join('\n');

  function describeType(name, type) {
    const own = type
      .getProperties()
      .filter(
        ({ declarations }) => !/node_modules/.test(declarations?.[0]?.getSourceFile().fileName),
      );
    if (type.getProperty('schemaVersion')) {
      const estimates = checker.getTypeOfSymbol(type.getProperty('estimates'));
      const named = exported.find(
        (one) => one.name === name.replace(/Result$/, 'Estimates') && one.name !== name,
      );
      return named
        ? `Its \`estimates\` are [\`${named.name}\`](#${named.name.toLowerCase()}).`
        : listOf(name === 'Result' ? rowsOf(own) : rowsOf(estimates.getProperties(), 'estimates.'));
    }
    if (own.length === 0 || checker.isTupleType(type) || type.isUnion())
      return `\`${print(type)}\``;
    const common = name === 'CheckOptions' ? [] : namesIn(typeOf('CheckOptions'));
    if (common.length === 0 || !common.every((field) => type.getProperty(field)))
      return listOf(rowsOf(own));
    return `It has all of [\`CheckOptions\`](#checkoptions).\n\n${listOf(rowsOf(own.filter((field) => !common.includes(field.name))))}`;
  }

  const isFunction = ({ symbol }) => Number((symbol.flags & ts.SymbolFlags.Function) > 0);
  const sectionOf = (one) => {
    const { name, symbol } = one;
    const body = isFunction(one)
      ? checker
          .getTypeOfSymbol(symbol)
          .getCallSignatures()
          .map((signature) => `\`${name}${checker.signatureToString(signature)}\``)
          .join('\n\n')
      : describeType(name, checker.getDeclaredTypeOfSymbol(symbol));
    return [`### ${name}`, commentOf(symbol), body];
  };
  const parts = ENTRIES.flatMap((entry) => [
    `## graphsonde${entry === 'index' ? '' : `/${entry}`}`,
    ...exported
      .filter((one) => one.entry === entry)
      .sort((a, b) => isFunction(b) - isFunction(a) || (a.name < b.name ? -1 : 1))
      .flatMap(sectionOf),
  ]);
  return format([INTRO, ...parts].join('\n\n'), {
    ...(await resolveConfig('docs/api.md')),
    parser: 'markdown',
  });
}
