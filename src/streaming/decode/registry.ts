import { GraphsondeError, ifPossible, messageOf } from '../../core/errors.js';
import { invalidOption } from '../../core/validate.js';
import { splitCredentials } from '../../io/http.js';
import { fieldsOf, type Fields } from '../../io/json.js';
import type { Frame } from './framing.js';

const TIMEOUT_MS = 10_000;
const MOST_REFERENCES = 200;

export interface RegisteredSchema {
  readonly type: 'AVRO' | 'PROTOBUF' | 'JSON';
  readonly text: string;
  /** The schemas that it refers to, each after those that it needs itself. */
  readonly references: readonly string[];
}

/** A schema's text, and the URLs of those that it refers to. */
interface Entry {
  readonly text: string;
  readonly type?: string | undefined;
  readonly references: readonly string[];
}

/** Reads schemas through Confluent's API or Apicurio's. A URL that ends in /apis/registry/v2 or v3 is Apicurio's. */
export class SchemaRegistry {
  private readonly base: string;
  private readonly headers: Record<string, string>;
  private readonly native: string | undefined;
  /** Which of Apicurio's two ids the producer writes before the body, where the URL says. */
  private readonly usedId: string | null;

  constructor(address: string) {
    if (!/^https?:/i.test(address) || !URL.canParse(address))
      throw invalidOption('The schema registry must be an http:// or https:// URL.');
    const { url, headers } = splitCredentials(address);
    this.base = url.origin + url.pathname.replace(/\/$/, '');
    this.headers = headers;
    this.native = /\/apis\/registry\/(v[23])$/.exec(this.base)?.[1];
    this.usedId = url.searchParams.get('use-id');
  }

  /** Null if the registry does not have it. */
  async find({ kind, id }: Pick<Frame, 'kind' | 'id'>): Promise<RegisteredSchema | null> {
    const root = this.base.replace(/\/apis\/(registry|ccompat)\/v\d+$/, '');
    const version = this.native ?? (kind === 'id' ? 'v3' : 'v2');
    const inPayload = kind === 'id' || kind === 'long';
    const used = inPayload
      ? (this.usedId ?? (version === 'v3' && kind === 'id' ? 'contentId' : 'globalId'))
      : kind;
    const api = `${root}/apis/registry/${version}`;
    const apicurio = (): Promise<RegisteredSchema | null> =>
      this.withReferences(`${api}/ids/${used}s/${id}`, (url) => this.fromApicurio(api, url));
    const confluent = (path: string): Promise<RegisteredSchema | null> =>
      this.withReferences(`${this.base}/schemas/${path}/${id}`, (url) => this.fromConfluent(url));
    if (kind === 'guid') return confluent('guids');
    if (this.native || (root !== this.base && kind !== 'id')) return apicurio();
    if (root !== this.base) return confluent('ids');
    // A bare URL may be either's. The one that does not fit the framing is only a second guess.
    return kind === 'id'
      ? ((await confluent('ids')) ?? apicurio().catch(() => null))
      : ((await apicurio().catch(() => null)) ?? confluent('ids'));
  }

  private async withReferences(
    url: string,
    read: (url: string) => Promise<Entry | null>,
  ): Promise<RegisteredSchema | null> {
    const main = await read(url);
    if (!main) return null;
    const seen = new Set([url]);
    const references: string[] = [];
    const follow = async (entry: Entry): Promise<void> => {
      for (const next of entry.references) {
        if (seen.has(next) || seen.add(next).size > MOST_REFERENCES) continue;
        const found = await read(next);
        if (!found) continue;
        await follow(found);
        references.push(found.text);
      }
    };
    await follow(main);
    return {
      type: (main.type ?? typeOf(main.text)) as RegisteredSchema['type'],
      text: main.text,
      references,
    };
  }

  private async fromConfluent(url: string): Promise<Entry | null> {
    const body = await this.request(url);
    if (body === null) return null;
    const { schema, schemaType = 'AVRO', references } = fieldsOf(this.parsed(body));
    return {
      text: String(schema),
      type: String(schemaType),
      references: listIn(references).map(
        ({ subject, version }) =>
          `${this.base}/subjects/${part(subject)}/versions/${part(version)}`,
      ),
    };
  }

  private async fromApicurio(api: string, url: string): Promise<Entry | null> {
    const text = await this.request(
      api.endsWith('v3') && url.includes('/versions/') ? `${url}/content` : url,
    );
    if (text === null) return null;
    return {
      text,
      references: listIn(this.parsed((await this.request(`${url}/references`)) ?? '[]')).map(
        ({ groupId, artifactId, version }) =>
          `${api}/groups/${part(groupId ?? 'default')}/artifacts/${part(artifactId)}/versions/${part(version)}`,
      ),
    };
  }

  /** A registry that is down is an error of the run, not of the message. */
  private async request(url: string): Promise<string | null> {
    try {
      const response = await fetch(url, {
        headers: this.headers,
        signal: AbortSignal.timeout(TIMEOUT_MS),
      });
      const body = await response.text();
      if (response.status === 404) return null;
      if (!response.ok) throw new Error(`status ${response.status}`);
      return body;
    } catch (error) {
      throw this.failure(error);
    }
  }

  private parsed(body: string): unknown {
    const value: unknown = ifPossible(() => JSON.parse(body));
    if (value === undefined) throw this.failure(new Error('its answer is not JSON'));
    return value;
  }

  private failure(error: unknown): GraphsondeError {
    return new GraphsondeError(
      'SCHEMA_REGISTRY',
      `Cannot get a schema from ${this.base} (${messageOf(error)}). Check its URL and credentials.`,
      { cause: error },
    );
  }
}

const part = (value: unknown): string => encodeURIComponent(String(value));
const listIn = (value: unknown): Fields[] => (Array.isArray(value) ? value.map(fieldsOf) : []);

function typeOf(text: string): RegisteredSchema['type'] {
  const schema: unknown = ifPossible(() => JSON.parse(text));
  if (schema === undefined) return 'PROTOBUF';
  const { $schema, properties, type } = fieldsOf(schema);
  return $schema !== undefined || properties !== undefined || type === 'object' ? 'JSON' : 'AVRO';
}
