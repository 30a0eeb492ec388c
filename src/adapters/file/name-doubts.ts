import { counted } from '../../core/words.js';
import { MISSING } from '../../io/fields.js';
import type { NameTable } from '../../oracle/memory/names.js';

/** Warnings about names that look like one vertex written in two ways, or like no vertex. They are left as they are. */
export function doubtsOnNames(names: NameTable): string[] {
  const [floats, forms, missing]: [string[], string[], string[]] = [[], [], []];
  const normal = new Set<string>();
  for (const name of names.texts()) {
    if (
      name.endsWith('0') &&
      /^-?\d+[.,]0+$/.test(name) &&
      names.find(name.replace(/[.,].*/, '')) !== null
    )
      floats.push(name);
    else if (MISSING.test(name) && name !== 'NA') missing.push(name);
    else if (/[^ -~]/.test(name) && normal.size === normal.add(name.normalize()).size)
      forms.push(name);
  }
  const doubts: [readonly string[], string][] = [
    [
      floats,
      `${counted(floats.length, 'id is', 'ids are')} written both as in ${floats[0]?.replace(/[.,].*/, '')} and as in ${floats[0]}, and counted as two vertices each. pandas does that to a column that has had a missing value: write it with astype('Int64').`,
    ],
    [
      forms,
      `${counted(forms.length, 'name differs', 'names differ')} from another only in Unicode form, such as ${JSON.stringify(forms[0])}, and counted as another vertex. Normalise the names to NFC.`,
    ],
    [
      missing,
      `A vertex is named ${JSON.stringify(missing[0])}. If that stands for a missing end, remove those rows, or give --exclude ${missing[0]}.`,
    ],
  ];
  return doubts.filter(([found]) => found.length > 0).map(([, text]) => text);
}
