/** A name that a spreadsheet would run as a formula gets an apostrophe. */
export function csvCell(name: string): string {
  const text = /^[=+@\t\r-]/.test(name) && !/^[-+]?\d+$/.test(name) ? `'${name}` : name;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
