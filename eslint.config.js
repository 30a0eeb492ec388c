import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The folders of src/, each with the others that it may import. Data flows one way. */
const LAYERS = {
  oracle: [],
  adapters: ['oracle'],
  testers: ['oracle'],
  streaming: ['oracle', 'adapters'],
  contract: ['oracle'],
  generate: ['oracle', 'adapters'],
  report: ['oracle', 'testers'],
  monitor: ['oracle', 'adapters', 'streaming', 'testers', 'report'],
  cli: ['oracle', 'adapters', 'testers', 'generate', 'report', 'monitor'],
};
/** The layers that may touch files, sockets and the process. */
const WITH_NODE = ['adapters', 'streaming', 'contract', 'monitor', 'cli'];
const DRIVERS = { 'neo4j-driver': 'src/adapters/neo4j/**', kafkajs: 'src/adapters/kafka/**' };

function importRules(layer, ownDriver) {
  // The Kafka adapter is built on streaming/, which only uses the adapters' in-memory parts.
  const allowed = [layer, ...LAYERS[layer], ...(ownDriver === 'kafkajs' ? ['streaming'] : [])];
  const others = Object.keys(LAYERS).filter((name) => !allowed.includes(name));
  const patterns = [
    {
      regex: `^(\\.\\./)+(${others.join('|')})/`,
      message: `src/${layer} may import: ${LAYERS[layer].join(', ') || 'no other folder'}.`,
    },
    ...(layer === 'streaming'
      ? [{ regex: 'adapters/(kafka|neo4j)/', message: 'Streams know no store.' }]
      : []),
    ...Object.entries(DRIVERS)
      .filter(([driver]) => driver !== ownDriver)
      .map(([driver, home]) => ({ regex: `^${driver}`, message: `Only ${home} may load it.` })),
    ...(WITH_NODE.includes(layer)
      ? []
      : [{ regex: '^(node:|(fs|net|https?)(/|$))', message: 'This layer does no I/O.' }]),
  ];
  return { 'no-restricted-imports': ['error', { patterns }] };
}

export default defineConfig(
  { ignores: ['dist', 'coverage'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: 'error',
      'no-restricted-properties': [
        'error',
        { object: 'Math', property: 'random', message: 'Draw from a seeded stream.' },
      ],
    },
  },
  {
    files: ['src/**'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': 'error',
    },
  },
  Object.keys(LAYERS).map((layer) => ({ files: [`src/${layer}/**`], rules: importRules(layer) })),
  Object.entries(DRIVERS).map(([driver, home]) => ({
    files: [home],
    rules: importRules('adapters', driver),
  })),
);
