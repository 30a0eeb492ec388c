import kafkajs, { type Kafka, type Producer } from 'kafkajs';

export function producerOf(kafka: Kafka): Producer {
  // Naming the partitioner silences a warning; it is the one that Java's client uses.
  return kafka.producer({
    allowAutoTopicCreation: false,
    createPartitioner: kafkajs.Partitioners.DefaultPartitioner,
  });
}
