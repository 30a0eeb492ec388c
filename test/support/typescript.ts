import ts from 'typescript';

export const ENTRIES = ['index', 'neo4j', 'kafka', 'contract'];

/** The package's exports as the compiler sees them. */
export function loadExports() {
  const program = ts.createProgram(
    ENTRIES.map((entry) => `src/${entry}.ts`),
    {
      module: ts.ModuleKind.NodeNext,
      target: ts.ScriptTarget.ES2023,
      strict: true,
      types: ['node'],
    },
  );
  const checker = program.getTypeChecker();
  const print = (type) =>
    checker.typeToString(
      type,
      undefined,
      ts.TypeFormatFlags.NoTruncation |
        ts.TypeFormatFlags.InTypeAlias |
        ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope,
    );
  const exported = ENTRIES.flatMap((entry) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(`src/${entry}.ts`)))
      .map((alias) => ({ entry, name: alias.name, symbol: checker.getAliasedSymbol(alias) })),
  );
  return { checker, print, exported };
}
