import { getContainerRuntimeClient } from 'testcontainers';

/** Stops a container for as long as `during` takes, and starts it again with its data. */
export async function withOutage(container, during) {
  const handle = (await getContainerRuntimeClient()).container.getById(container.getId());
  await handle.stop({ t: 0 });
  try {
    await during();
  } finally {
    await handle.start();
  }
}
