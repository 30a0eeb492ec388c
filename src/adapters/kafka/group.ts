import type { Consumer, Kafka } from 'kafkajs';
import { pickOptions } from '../../core/options.js';
import { invalidOption } from '../../core/validate.js';
import { pause, TaskQueue } from '../../core/waiting.js';
import type { Checkpointer } from '../../streaming/checkpointer.js';
import type { Fold } from '../../streaming/fold.js';
import { decodeState, encodeState, type Shape } from '../../streaming/saved-state.js';
import { checkTopic, explained, RETRY } from './client.js';
import { isKind } from './failures.js';
import { GROUP_OPTIONS, type GroupOptions } from './options.js';
import { StateTopic } from './state-topic.js';

/** A broker answers so while it loads a group's offsets: after a start, and for a cluster's first group. */
const COORDINATOR_NOT_READY = /GROUP_LOAD_IN_PROGRESS|COORDINATOR|GroupCoordinatorNotFound/;
const COORDINATOR_WAIT_MS = 30_000;
const COORDINATOR_POLL_MS = 500;

/** Reads the partitions that the group assigns, saves their sketches, and loads everybody else's. */
export async function joinGroup(
  kafka: Kafka,
  topic: string,
  options: GroupOptions,
  fold: Fold,
  shape: Shape,
): Promise<Checkpointer> {
  checkTopic(options.stateTopic);
  if (!options.id || options.stateTopic === topic)
    throw invalidOption('A group needs an id, and a state topic other than the one it reads.');
  const sessionTimeout = pickOptions(GROUP_OPTIONS, options).sessionTimeoutMs;
  const state = new StateTopic(kafka, options.stateTopic);
  const membership = new Membership(kafka, topic, options.id, sessionTimeout);
  const offsetOf = (partition: number): number => fold.positions.get(partition)?.offset ?? -1;
  // Reading and saving take turns, as both move through the state topic.
  const queue = new TaskQueue();
  const readSaved = (signal?: AbortSignal): Promise<void> => queue.run(() => state.refresh(signal));
  const checkpointer: Checkpointer = {
    refresh: async (signal) => {
      await readSaved(signal);
      for (const partition of state
        .partitions()
        .filter((one) => state.offsetOf(one) > offsetOf(one))) {
        fold.load(
          decodeState(
            state.read(partition),
            shape,
            `The sketch of partition ${partition} in ${JSON.stringify(state.name)}`,
          ),
        );
      }
      await membership.ensureJoined(signal);
    },
    // Also a partition that has moved on meanwhile: its new owner can skip what was read here.
    save: async () => {
      await readSaved();
      for (const partition of [...fold.positions.keys()].filter(
        (one) => offsetOf(one) > state.offsetOf(one),
      )) {
        await state.write({
          partition,
          offset: offsetOf(partition),
          bytes: encodeState(shape, fold.save(partition)),
        });
      }
    },
    owns: (partition) => membership.partitions.includes(partition),
    close: async () => {
      await membership.leave();
      await state.close();
    },
  };
  try {
    await state.open();
  } catch (error) {
    await checkpointer.close();
    throw error;
  }
  return checkpointer;
}

/**
 * A consumer that only holds a place in the group. Its topic is paused, so no handler of ours can
 * delay its heartbeats or crash it.
 */
class Membership {
  partitions: readonly number[] = [];
  private consumer: Consumer | undefined;
  private crash: Error | undefined;

  constructor(
    private readonly kafka: Kafka,
    private readonly topic: string,
    private readonly groupId: string,
    private readonly sessionTimeout: number,
  ) {}

  /** Joins, or joins again after a crash. It waits for a coordinator that is not ready yet. */
  async ensureJoined(signal: AbortSignal | undefined): Promise<void> {
    const deadline = performance.now() + COORDINATOR_WAIT_MS;
    while (!this.consumer || this.crash) {
      try {
        return await this.join();
      } catch (error) {
        if (!isKind(error, COORDINATOR_NOT_READY) || performance.now() > deadline) throw error;
        await pause(COORDINATOR_POLL_MS, signal);
      }
    }
  }

  /** kafkajs's `run()` resolves even when joining has crashed. */
  private async join(): Promise<void> {
    await this.leave();
    const { topic, groupId, sessionTimeout } = this;
    const retry = { ...RETRY, restartOnFailure: async () => false };
    const beat = Math.min(3000, sessionTimeout / 6);
    const consumer = this.kafka.consumer({
      groupId,
      sessionTimeout,
      heartbeatInterval: beat,
      maxWaitTimeInMs: 250,
      allowAutoTopicCreation: false,
      retry,
    });
    this.consumer = consumer;
    consumer.on(consumer.events.GROUP_JOIN, ({ payload }) => {
      consumer.pause([{ topic }]);
      this.partitions = payload.memberAssignment[topic] ?? [];
    });
    consumer.on(consumer.events.CRASH, ({ payload }) => {
      if (this.consumer === consumer) [this.crash, this.partitions] = [payload.error, []];
    });
    const join = async (): Promise<void> => {
      await consumer.connect();
      await consumer.subscribe({ topics: [topic] });
      await consumer.run({ autoCommit: false, eachBatch: async () => undefined });
      if (this.crash) throw this.crash;
    };
    await explained(join().catch((error: Error) => Promise.reject((this.crash = error))));
  }

  async leave(): Promise<void> {
    const { consumer } = this;
    [this.consumer, this.crash, this.partitions] = [undefined, undefined, []];
    await consumer?.disconnect().catch(() => undefined);
  }
}
