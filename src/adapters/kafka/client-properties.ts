import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { ConnectionOptions as TlsOptions } from 'node:tls';
import properties from 'dot-properties';
import { ifPossible, type GraphsondeError } from '../../core/errors.js';
import { invalidOption } from '../../core/validate.js';
import { readText } from '../../io/text.js';
import { readCredential, type Access } from './access.js';
import { brokersIn } from './address.js';
import { MECHANISMS } from './options.js';

export interface ClientProperties {
  readonly brokers: string[];
  readonly tls: TlsOptions | undefined;
  readonly login: Access | undefined;
  readonly schemaRegistry: string | undefined;
}

type Settings = Readonly<Record<string, string | undefined>>;

/** What a Java client's file says about connecting. Its other settings are passed over. No error quotes a value. */
export async function readClientProperties(path: string): Promise<ClientProperties> {
  let text = '';
  for await (const chunk of readText(path)) text += chunk;
  const settings: Settings = Object.fromEntries(
    Object.entries(properties.parse(text)).map(([name, value]) => [name, String(value).trim()]),
  );
  const unusable = (problem: string): GraphsondeError =>
    invalidOption(`${path} ${problem}.`, 'clientProperties');
  const indirect = Object.keys(settings).find(
    (name) => /^(ssl|sasl|basic)\./.test(name) && /\$\{\w+:/.test(settings[name]!),
  );
  if (indirect)
    throw unusable(
      `fills ${indirect} from a config provider, which is not supported. Write the value, or use flags`,
    );
  const protocol = (settings['security.protocol'] ?? 'PLAINTEXT').toUpperCase();
  if (!/^(SASL_)?(SSL|PLAINTEXT)$/.test(protocol))
    throw unusable(
      'has a security.protocol other than PLAINTEXT, SSL, SASL_PLAINTEXT and SASL_SSL',
    );
  return {
    brokers: brokersIn(settings['bootstrap.servers'] ?? ''),
    tls: protocol.endsWith('SSL') ? await tlsIn(settings, dirname(path), unusable) : undefined,
    login: protocol.startsWith('SASL') ? loginIn(settings, unusable) : undefined,
    schemaRegistry: registryIn(settings),
  };
}

function loginIn(settings: Settings, unusable: (problem: string) => Error): Access {
  const sasl = MECHANISMS.find((one) => one === settings['sasl.mechanism']?.toLowerCase());
  if (!sasl)
    throw unusable(
      'needs a sasl.mechanism of PLAIN, SCRAM-SHA-256, SCRAM-SHA-512 or OAUTHBEARER. Kerberos and IAM are not supported',
    );
  const pairs = (settings['sasl.jaas.config'] ?? '').matchAll(
    /([\w.]+)\s*=\s*(?:"((?:\\.|[^"\\])*)"|'([^']*)'|([^\s;]+))/g,
  );
  const jaas: Settings = Object.fromEntries(
    [...pairs].map(([, name, double, single, bare]) => [
      name,
      double?.replace(/\\(.)/g, '$1') ?? single ?? bare,
    ]),
  );
  const login = {
    username:
      jaas.username ?? jaas.clientId ?? settings['sasl.oauthbearer.client.credentials.client.id'],
    password:
      jaas.password ??
      jaas.clientSecret ??
      settings['sasl.oauthbearer.client.credentials.client.secret'],
    oauthUrl: settings['sasl.oauthbearer.token.endpoint.url'],
    oauthScope: jaas.scope ?? settings['sasl.oauthbearer.scope'],
  };
  const extensions = Object.entries(jaas).flatMap(([name, value]) =>
    name.startsWith('extension_') ? [[name.slice(10), value!]] : [],
  );
  return {
    sasl,
    ...Object.fromEntries(Object.entries(login).filter(([, value]) => value)),
    extensions: Object.fromEntries(extensions),
  };
}

async function tlsIn(
  settings: Settings,
  folder: string,
  unusable: (problem: string) => Error,
): Promise<TlsOptions> {
  const passphrase = settings['ssl.key.password'];
  const open = async (store: 'truststore' | 'keystore'): Promise<TlsOptions> => {
    const location = settings[`ssl.${store}.location`];
    if (!location) return {};
    // Java looks in the working folder. Beside the file is where people mean.
    const bytes = await readCredential(existsSync(location) ? location : resolve(folder, location));
    const password = settings[`ssl.${store}.password`] ?? '';
    if (bytes.includes('-----BEGIN'))
      return store === 'truststore' ? { ca: bytes } : { cert: bytes, key: bytes, passphrase };
    // Node reads PKCS12 itself, but only where it holds a key.
    if (store === 'keystore' && bytes[0] === 0x30) return { pfx: bytes, passphrase: password };
    const { toPem } = (await import('jks-js')).default;
    const entries = Object.values(ifPossible(() => toPem(bytes, password, passphrase)) ?? {});
    const [own, trusted] = [
      entries.find(({ key }) => key),
      entries.flatMap(({ ca, cert }) => ca ?? cert ?? []),
    ];
    if (store === 'truststore' && trusted.length > 0) return { ca: trusted };
    if (store === 'keystore' && own) return { cert: own.cert, key: own.key };
    throw unusable(
      `names a ${store} that cannot be read. Check ssl.${store}.password, or export it as PEM`,
    );
  };
  const [ca, cert, key] = [
    'truststore.certificates',
    'keystore.certificate.chain',
    'keystore.key',
  ].map((name) => pemIn(settings[`ssl.${name}`]));
  return {
    ...(await open('truststore')),
    ...(await open('keystore')),
    ...(ca && { ca }),
    ...(key && { cert, key, passphrase }),
    ...(settings['ssl.endpoint.identification.algorithm'] === '' && {
      checkServerIdentity: () => undefined,
    }),
  };
}

/** A property's continued lines are joined, but OpenSSL wants the markers on lines of their own. */
function pemIn(value: string | undefined): string | undefined {
  return value?.replace(/\s*(-----(BEGIN|END) [A-Z ]+-----)\s*/g, '\n$1\n');
}

function registryIn(settings: Settings): string | undefined {
  const [address] = settings['schema.registry.url']?.split(',') ?? [];
  const user = settings['basic.auth.user.info'] ?? settings['schema.registry.basic.auth.user.info'];
  if (!address || !user) return address;
  return address.replace(
    '://',
    () => `://${user.split(/:(.*)/s, 2).map(encodeURIComponent).join(':')}@`,
  );
}
