import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { KafkaContainer } from '@testcontainers/kafka';
import kafkajs from 'kafkajs';
import { expect } from 'vitest';
import { bindToLoopback, freePort } from './ports.js';

const PLAIN_PORT = 9093;
const SECURE_PORT = 9095;

/** A key and a self-signed certificate for 127.0.0.1, as one PEM text. */
function selfSigned() {
  const flags =
    'req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=test -addext subjectAltName=IP:127.0.0.1 -keyout -';
  return execFileSync('openssl', flags.split(' '), {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'ignore'],
  });
}

/** Keeps its ports across a restart, and has a second listener with TLS and SASL for app:secret. */
class TestBroker extends KafkaContainer {
  constructor(ports, pem) {
    super(process.env.GRAPHSONDE_TEST_KAFKA_IMAGE ?? 'confluentinc/cp-kafka:8.0.0');
    this.ports = ports;
    this.withExposedPorts(SECURE_PORT).withCopyContentToContainer([
      { content: pem, target: '/tmp/broker.pem', mode: 0o644 },
    ]);
  }

  async beforeContainerCreated() {
    await super.beforeContainerCreated();
    const { KAFKA_LISTENERS, KAFKA_LISTENER_SECURITY_PROTOCOL_MAP } = this.environment;
    const module = 'org.apache.kafka.common.security';
    this.withEnvironment({
      KAFKA_LISTENERS: `${KAFKA_LISTENERS},SECURE://0.0.0.0:${SECURE_PORT}`,
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: `${KAFKA_LISTENER_SECURITY_PROTOCOL_MAP},SECURE:SASL_SSL`,
      KAFKA_SSL_KEYSTORE_TYPE: 'PEM',
      KAFKA_SSL_KEYSTORE_LOCATION: '/tmp/broker.pem',
      KAFKA_SASL_ENABLED_MECHANISMS: 'PLAIN',
      KAFKA_LISTENER_NAME_SECURE_PLAIN_SASL_JAAS_CONFIG: `${module}.plain.PlainLoginModule required user_app="secret";`,
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: '1',
      KAFKA_TRANSACTION_STATE_LOG_NUM_PARTITIONS: '1',
      KAFKA_LOG_CLEANER_BACKOFF_MS: '200',
      KAFKA_GROUP_MIN_SESSION_TIMEOUT_MS: '1000',
      KAFKA_MESSAGE_MAX_BYTES: '8000000',
    });
    bindToLoopback(this.hostConfig, this.ports);
  }

  updateAdvertisedListeners() {
    const { ports } = this;
    return `BROKER://localhost:9092,PLAINTEXT://127.0.0.1:${ports[PLAIN_PORT]},SECURE://127.0.0.1:${ports[SECURE_PORT]}`;
  }
}

/** Starts a real KRaft broker, or fails: these tests never skip. */
export async function startBroker() {
  const ports = { [PLAIN_PORT]: await freePort(), [SECURE_PORT]: await freePort() };
  const pem = selfSigned();
  const container = await new TestBroker(ports, pem).start();
  const brokers = [`127.0.0.1:${ports[PLAIN_PORT]}`];
  const client = new kafkajs.Kafka({
    brokers,
    logLevel: kafkajs.logLevel.NOTHING,
    retry: { retries: 10, maxRetryTime: 2000 },
  });
  const admin = client.admin();
  const producer = client.producer({ allowAutoTopicCreation: false });
  await Promise.all([admin.connect(), producer.connect()]);

  return {
    brokers,
    client,
    admin,
    container,
    certificate: pem.slice(pem.indexOf('-----BEGIN CERTIFICATE')),
    url: (topic) => `kafka://${brokers[0]}/${topic}`,
    secureUrl: (topic) => `kafka://127.0.0.1:${ports[SECURE_PORT]}/${topic}`,

    async topic(numPartitions = 1, config = {}) {
      const topic = `t-${randomUUID()}`;
      const configEntries = Object.entries(config).map(([name, value]) => ({
        name,
        value: String(value),
      }));
      await admin.createTopics({
        topics: [{ topic, numPartitions, configEntries }],
        waitForLeaders: false,
      });
      await expect
        .poll(() => admin.fetchTopicOffsets(topic), { timeout: 20_000 })
        .toHaveLength(numPartitions);
      return topic;
    },

    /** Sends messages, or plain values as JSON. */
    async send(topic, items, sender = producer) {
      const messages = items.map((item) =>
        'value' in item ? item : { value: JSON.stringify(item) },
      );
      for (let from = 0; from < messages.length; from += 5000)
        await sender.send({ topic, messages: messages.slice(from, from + 5000) });
    },

    /** Sends lines through Kafka's own Java producer. */
    async sendWithJava(topic, text, flags = '') {
      await container.copyContentToContainer([
        { content: text, target: '/tmp/lines', mode: 0o644 },
      ]);
      const command = `kafka-console-producer --bootstrap-server localhost:9092 --topic ${topic} ${flags} < /tmp/lines`;
      expect(await container.exec(['sh', '-c', command])).toMatchObject({ exitCode: 0 });
    },

    async stop() {
      await Promise.all([admin.disconnect(), producer.disconnect()]);
      await container.stop();
    },
  };
}
