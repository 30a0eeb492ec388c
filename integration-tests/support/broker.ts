import { execFileSync } from 'node:child_process';
import { KafkaContainer } from '@testcontainers/kafka';
import { expect } from 'vitest';
import { bindToLoopback, freePort } from './ports.js';
import { topicsOn } from './topics.js';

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
  const topics = await topicsOn(brokers);
  return {
    ...topics,
    container,
    certificate: pem.slice(pem.indexOf('-----BEGIN CERTIFICATE')),
    secureUrl: (topic) => `kafka://127.0.0.1:${ports[SECURE_PORT]}/${topic}`,

    /** Sends lines through Kafka's own Java producer. */
    async sendWithJava(topic, text, flags = '') {
      await container.copyContentToContainer([
        { content: text, target: '/tmp/lines', mode: 0o644 },
      ]);
      const command = `kafka-console-producer --bootstrap-server localhost:9092 --topic ${topic} ${flags} < /tmp/lines`;
      expect(await container.exec(['sh', '-c', command])).toMatchObject({ exitCode: 0 });
    },

    async stop() {
      await topics.disconnect();
      await container.stop();
    },
  };
}
