import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The folders of src/, from the bottom up, each with those that it may import. */
const LAYERS = {
  core: [],
  io: ['core'],
  oracle: ['core'],
  contract: ['core', 'oracle'],
  testers: ['core', 'oracle'],
  streaming: ['core', 'io', 'oracle'],
  adapters: ['core', 'io', 'oracle', 'streaming'],
  generate: ['core', 'oracle', 'testers'],
  runner: ['core', 'io', 'oracle', 'adapters', 'testers'],
  report: ['core', 'oracle', 'testers', 'runner'],
  monitor: ['core', 'io', 'oracle', 'testers', 'runner', 'report'],
  cli: ['core', 'io', 'oracle', 'adapters', 'testers', 'generate', 'runner', 'report', 'monitor'],
};
/** The layers that may touch files, sockets and the process. */
const WITH_NODE = ['io', 'streaming', 'adapters', 'contract', 'runner', 'monitor', 'cli'];
/** The layers that know checks and sources only through the registries. */
const DERIVED = ['report', 'monitor', 'cli'];
const DRIVERS = { 'neo4j-driver': 'src/adapters/neo4j/**', kafkajs: 'src/adapters/kafka/**' };

function importRules(layer, ownDriver) {
  const others = Object.keys(LAYERS).filter((name) => ![layer, ...LAYERS[layer]].includes(name));
  const patterns = [
    {
      regex: `^(\\.\\./)+((${others.join('|')})/|(index|neo4j|kafka|contract)\\.js)`,
      message: `src/${layer} may import: ${LAYERS[layer].join(', ') || 'no other folder'}.`,
    },
    ...(DERIVED.includes(layer)
      ? [
          {
            regex: '/(testers|adapters)/.*/',
            message: 'Take checks and sources from the registry.',
          },
        ]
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
      // Such an interface gives a derived type a name that editors and error messages show.
      '@typescript-eslint/no-empty-object-type': [
        'error',
        { allowInterfaces: 'with-single-extends' },
      ],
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
