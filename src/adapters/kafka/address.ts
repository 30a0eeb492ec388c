import { GraphsondeError } from '../../oracle/errors.js';
import { invalidOption } from '../../oracle/validate.js';
import { readIfPresent } from '../file/atomic.js';
import type { ClientOptions } from './client.js';

export interface Access {
  readonly tls?: boolean;
  /** A file with the certificate authority to trust. It implies `tls`. */
  readonly tlsCa?: string;
  readonly sasl?: string;
  readonly username?: string | undefined;
  readonly password?: string | undefined;
}

/** The client options for kafka://broker[,broker]/topic. No message repeats the URL. */
export async function clientOptionsFor(
  url: string,
  { tls, tlsCa, sasl, username, password }: Access,
): Promise<ClientOptions> {
  const [, hosts, topic] = /^kafka:\/\/([^/@]+)\/([^/@]+)$/i.exec(url) ?? [];
  if (!hosts || !topic) {
    throw invalidOption(
      'A Kafka URL looks like kafka://host:9092/topic. Credentials go into KAFKA_USERNAME and KAFKA_PASSWORD.',
    );
  }
  if (sasl && !(username && password))
    throw invalidOption('SASL needs KAFKA_USERNAME and KAFKA_PASSWORD.');
  const ca = tlsCa === undefined ? undefined : await readIfPresent(tlsCa);
  if (ca === null)
    throw new GraphsondeError(
      'FILE_UNREADABLE',
      `The certificate file ${tlsCa} does not exist. Check the path.`,
    );
  return {
    brokers: hosts.split(',').map((host) => (/:\d+$/.test(host) ? host : `${host}:9092`)),
    topic,
    ssl: ca ? { ca } : tls,
    sasl: sasl
      ? ({ mechanism: sasl.toLowerCase(), username, password } as ClientOptions['sasl'])
      : undefined,
  };
}
