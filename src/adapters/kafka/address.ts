import type { GraphsondeError } from '../../core/errors.js';
import { invalidOption } from '../../core/validate.js';

/** No message repeats the URL, which may hold a password. The brokers may be left to a client.properties file. */
export function parseAddress(url: string): { brokers: string[]; topic: string } {
  const [, hosts, topic] = /^kafka:\/\/([^/@]*)\/([\w.-]+)$/i.exec(url) ?? [];
  if (hosts === undefined || !topic) throw badAddress();
  return { brokers: brokersIn(hosts), topic };
}

export function brokersIn(list: string): string[] {
  const hosts = list.split(',').map((host) => host.trim().replace(/^\w+:\/\//, ''));
  return hosts.filter(Boolean).map((host) => (/:\d+$/.test(host) ? host : `${host}:9092`));
}

export function badAddress(): GraphsondeError {
  return invalidOption(
    'A Kafka URL looks like kafka://host:9092/topic. Credentials go into KAFKA_USERNAME and KAFKA_PASSWORD.',
  );
}
