import { defineConfig } from 'vitest/config';

const WITH_SERVERS = { fileParallelism: false, testTimeout: 300_000, hookTimeout: 300_000 };

export default defineConfig({
  test: {
    projects: [
      { test: { name: 'unit', include: ['test/**/*.test.ts'], testTimeout: 180_000 } },
      {
        test: {
          name: 'neo4j',
          include: ['integration-tests/neo4j/*.test.ts'],
          globalSetup: ['integration-tests/support/start-neo4j.ts'],
          ...WITH_SERVERS,
        },
      },
      {
        test: {
          name: 'monitor',
          include: ['integration-tests/monitor/*.test.ts'],
          ...WITH_SERVERS,
        },
      },
      { test: { name: 'kafka', include: ['integration-tests/kafka/*.test.ts'], ...WITH_SERVERS } },
    ],
  },
});
