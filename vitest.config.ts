import { defineConfig } from 'vitest/config';

const WITH_SERVERS = { fileParallelism: false, testTimeout: 600_000, hookTimeout: 600_000 };

export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      {
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          testTimeout: 400_000,
          // Loading the source anew for each file would take longer than the quick tests do.
          isolate: false,
          tags: [
            {
              name: 'long',
              description: 'Takes seconds or more: mostly statistics over many seeds.',
            },
          ],
        },
      },
      {
        test: {
          name: 'neo4j',
          include: ['integration-tests/neo4j/*.test.ts'],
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
      { test: { name: 'files', include: ['integration-tests/files/*.test.ts'], ...WITH_SERVERS } },
      { test: { name: 'kafka', include: ['integration-tests/kafka/*.test.ts'], ...WITH_SERVERS } },
    ],
  },
});
