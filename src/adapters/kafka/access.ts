import type { ConnectionOptions as TlsOptions } from 'node:tls';
import { GraphsondeError, messageOf } from '../../core/errors.js';
import type { OptionsOf } from '../../core/options.js';
import { invalidOption } from '../../core/validate.js';
import { readIfPresent } from '../../io/atomic.js';
import { badAddress, parseAddress } from './address.js';
import { tokenProvider } from './oauth.js';
import type { ACCESS_OPTIONS, ClientOptions } from './options.js';

export type Access = OptionsOf<typeof ACCESS_OPTIONS> & {
  readonly extensions?: Readonly<Record<string, string>>;
};

/** The client options for kafka://broker[,broker]/topic. A flag wins over the client.properties file. */
export async function clientOptionsFor(
  url: string,
  access: Access,
): Promise<ClientOptions & { schemaRegistry?: string }> {
  const { brokers, topic } = parseAddress(url);
  const file =
    access.clientProperties === undefined
      ? undefined
      : await (
          await import('./client-properties.js')
        ).readClientProperties(access.clientProperties);
  if (brokers.length === 0 && !file?.brokers.length) throw badAddress();
  return {
    brokers: brokers.length > 0 ? brokers : file!.brokers,
    topic,
    ssl: await tlsOf(access, file?.tls),
    sasl: saslOf(access.sasl || !file?.login ? access : { ...access, ...file.login }),
    ...(file?.schemaRegistry && { schemaRegistry: file.schemaRegistry }),
  };
}

export async function readCredential(path: string): Promise<Buffer> {
  const bytes = await readIfPresent(path);
  if (bytes) return bytes;
  throw new GraphsondeError(
    'FILE_UNREADABLE',
    `The certificate file ${path} does not exist. Check the path.`,
  );
}

async function tlsOf(
  { tls, tlsCa, tlsCert, tlsKey, tlsKeyPassword }: Access,
  fromFile: TlsOptions | undefined,
): Promise<ClientOptions['ssl']> {
  if (tlsKey !== undefined && tlsCert === undefined)
    throw invalidOption('A key needs its certificate. Add --tls-cert.', 'tlsKey');
  if (!fromFile && tlsCa === undefined && tlsCert === undefined) return tls;
  const options = {
    ...fromFile,
    ...(tlsCa !== undefined && { ca: await readCredential(tlsCa) }),
    ...(tlsCert !== undefined && {
      pfx: undefined,
      cert: await readCredential(tlsCert),
      key: await readCredential(tlsKey ?? tlsCert),
      passphrase: tlsKeyPassword,
    }),
  };
  try {
    (await import('node:tls')).createSecureContext(options);
  } catch (error) {
    throw new GraphsondeError(
      'KAFKA_AUTH',
      `The client certificate or its key cannot be used (${messageOf(error).split(':').at(-1)}). Check that they belong together, and the key's password.`,
    );
  }
  return options;
}

function saslOf(access: Access): ClientOptions['sasl'] {
  const { sasl: mechanism, username, password } = access;
  if (!mechanism) return undefined;
  if (mechanism === 'oauthbearer') return { mechanism, oauthBearerProvider: tokenProvider(access) };
  if (username && password) return { mechanism, username, password };
  throw invalidOption(
    'SASL needs KAFKA_USERNAME and KAFKA_PASSWORD, or in a config the fields username and password.',
    'sasl',
  );
}
