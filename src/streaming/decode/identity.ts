import type { Fields } from '../../io/json.js';
import { BadMessage, note, type EdgeEvent, type Notes } from '../events.js';
import type { StreamSettings } from '../options.js';
import type { Around } from './interpreter.js';
import { joinedId, plainKeyOf } from './keys.js';
import { ENVELOPE_PATH, getter, nameOf, type Getter } from './values.js';

export type Identity = Pick<EdgeEvent, 'id' | 'identity' | 'guessed'>;

const BY_ENDS: Identity = { id: undefined, identity: 'ends' };

/** Decides what makes two events the same edge: a field, the message's key, or the two ends. */
export class Identifier {
  private readonly idFields: readonly Getter[];
  private readonly ends: readonly string[];

  constructor(private readonly settings: StreamSettings) {
    const { id = 'id', source = 'source', target = 'target' } = settings.fields ?? {};
    // In the order of a key's columns, so that the two give the same id.
    this.idFields = id
      .split(',')
      .map((path) => path.trim())
      .sort()
      .map(getter);
    this.ends = [source, target].map((path) => path.replace(ENVELOPE_PATH, ''));
  }

  /** `captured` says that the row is known to come from a table. */
  identify(row: Fields, captured: boolean, { message, key, notes }: Around): Identity {
    const { key: use, fields } = this.settings;
    if (use === 'ignore' || (use === 'auto' && fields?.id !== undefined) || (!message.key && !key))
      return this.byField(row);
    const certain = use === 'identity' || captured || key?.declared;
    if (!certain && !this.looksPrimary(row, key?.columns, notes)) return this.byField(row);
    const { id, columns } = key ?? plainKeyOf(message.key!);
    if (id === undefined) throw new BadMessage('has a key that its schema registry cannot decode');
    if (!columns) return { id: nameOf(id), identity: 'key' };
    const names = Object.keys(columns).sort();
    const identity = `key:${names.join()}`;
    if (names.length === 2 && this.ends.every((end) => names.includes(end)))
      return { id: undefined, identity };
    return { id: nameOf(id), identity, guessed: !certain && identity !== 'key:id' };
  }

  private byField(row: Fields): Identity {
    const { idFields } = this;
    if (idFields.length > 1) {
      const parts = idFields.map((get) => nameOf(get(row)));
      return parts.includes(undefined) ? BY_ENDS : { id: joinedId(parts), identity: 'id' };
    }
    const id = nameOf(idFields[0]!(row));
    return id === undefined ? BY_ENDS : { id, identity: 'id' };
  }

  /** A flattened table's key is some of its row's columns. But producers also key by one end, only to choose a partition. */
  private looksPrimary(row: Fields, columns: Fields | undefined, notes: Notes): boolean {
    if (!columns || (row.id !== undefined && columns.id === undefined)) return false;
    const names = Object.keys(columns);
    if (!names.every((name) => name in row)) return false;
    if (names.length > 1 || !this.ends.includes(names[0]!)) return true;
    note(notes, 'keyIsOneEnd');
    return false;
  }
}
