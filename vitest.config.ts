import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

const WITH_SERVERS = { fileParallelism: false, testTimeout: 600_000, hookTimeout: 600_000 };

/** Neo4j reuses deleted ids, so the tests of its id range must come before those that scatter it. */
class FreshIdsFirst extends BaseSequencer {
  async sort(files) {
    const needsFresh = ({ moduleId }) => Number(moduleId.endsWith('neo4j/sampling.test.ts'));
    const sorted = await super.sort(files);
    const others = sorted.filter((file) => !needsFresh(file));
    const first = others.findIndex(({ project }) => project.name === 'neo4j');
    return others.toSpliced(Math.max(0, first), 0, ...sorted.filter(needsFresh));
  }
}

export default defineConfig({
  test: {
    sequence: { sequencer: FreshIdsFirst },
    projects: [
      { test: { name: 'unit', include: ['test/**/*.test.ts'], testTimeout: 400_000 } },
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
