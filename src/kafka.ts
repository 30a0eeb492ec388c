export { followKafka } from './adapters/kafka/follow.js';
export { openKafka, type KafkaOracle } from './adapters/kafka/open.js';
export type { FollowOptions, GroupOptions, KafkaOptions } from './adapters/kafka/options.js';
export type { Follower, FollowerStatus } from './streaming/follower.js';
