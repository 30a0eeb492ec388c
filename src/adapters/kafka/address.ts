import { GraphsondeError } from '../../core/errors.js';
import type { OptionsOf } from '../../core/options.js';
import { invalidOption } from '../../core/validate.js';
import { readIfPresent } from '../../io/atomic.js';
import type { ACCESS_OPTIONS, ClientOptions } from './options.js';

/** No message repeats the URL, which may hold a password. */
export function parseAddress(url: string): { brokers: string[]; topic: string } {
  const [, hosts, topic] = /^kafka:\/\/([^/@]+)\/([\w.-]+)$/i.exec(url) ?? [];
  if (!hosts || !topic) {
    throw invalidOption(
      'A Kafka URL looks like kafka://host:9092/topic. Credentials go into KAFKA_USERNAME and KAFKA_PASSWORD.',
    );
  }
  return {
    brokers: hosts.split(',').map((host) => (/:\d+$/.test(host) ? host : `${host}:9092`)),
    topic,
  };
}

/** The client options for kafka://broker[,broker]/topic. */
export async function clientOptionsFor(
  url: string,
  { tls, tlsCa, sasl, username, password }: OptionsOf<typeof ACCESS_OPTIONS>,
): Promise<ClientOptions> {
  const address = parseAddress(url);
  if (sasl && !(username && password))
    throw invalidOption(
      'SASL needs KAFKA_USERNAME and KAFKA_PASSWORD, or in a config the fields username and password.',
      'sasl',
    );
  const ca = tlsCa === undefined ? undefined : await readIfPresent(tlsCa);
  if (ca === null)
    throw new GraphsondeError(
      'FILE_UNREADABLE',
      `The certificate file ${tlsCa} does not exist. Check the path.`,
    );
  return {
    ...address,
    ssl: ca ? { ca } : tls,
    sasl: sasl && { mechanism: sasl, username: username!, password: password! },
  };
}
