export { followKafka, type FollowOptions } from './adapters/kafka/follow.js';
export { openKafka, type KafkaOptions, type KafkaOracle } from './adapters/kafka/open.js';
export type { Follower, FollowerStatus } from './streaming/follower.js';
