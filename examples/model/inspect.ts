// three.js's loaders take a cut-off text file for a smaller model, and misread some encodings.
// These checks come first. Each gives the bytes to hand to the loader, or throws the cause.

export function cutOff(detail: string): Error {
  return new Error(`is cut off: ${detail}`);
}

/** The file as text, by its byte-order mark, with \n between lines. */
function decode(bytes: Uint8Array): string {
  const mark = bytes[0] * 256 + bytes[1];
  const encoding = mark === 0xfffe ? 'utf-16le' : mark === 0xfeff ? 'utf-16be' : 'utf-8';
  return new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, '\n');
}

function startOf(bytes: Uint8Array): string {
  return decode(bytes.subarray(0, 65_536)).trimStart();
}

/** The lines that hold anything, trimmed. */
function linesOf(bytes: Uint8Array): string[] {
  const lines = decode(bytes)
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => line !== '' && line !== '\x1a');
  const comma = lines.find((line) => /^(v\s|vertex\s|[-+.\d])[^#]*[,;]/.test(line));
  if (comma) throw new Error(`has the line "${comma}", but numbers need a decimal point and spaces between them`);
  return lines;
}

function encode(lines: string[]): Uint8Array {
  return new TextEncoder().encode(`${lines.join('\n')}\n`);
}

function wordsOf(line = ''): string[] {
  return line.split(/\s+/);
}

function checkRows(rows: string[], promised: number, lastWidth: number): void {
  if (rows.length < promised) throw cutOff(`its header promises ${promised} rows, and it has ${rows.length}`);
  if (promised > 0 && wordsOf(rows[promised - 1]).length < lastWidth) throw cutOff('its last row is incomplete');
}

export function inspectPly(bytes: Uint8Array): Uint8Array {
  const start = startOf(bytes);
  if (!start.startsWith('ply')) throw new Error('does not start with "ply", as a PLY file does');
  if (!/^\s*end_header\s/m.test(start)) throw cutOff('its header has no end');
  if (!/^\s*format\s+ascii/m.test(start)) return bytes;

  const lines = linesOf(bytes);
  const end = lines.indexOf('end_header');
  const rows = lines.slice(end + 1);
  const elements = lines
    .slice(0, end)
    .join('\n')
    .split(/^element\s+\S+/m)
    .slice(1)
    .filter((element) => Number.parseInt(element, 10) > 0);
  const promised = elements.reduce((sum, element) => sum + Number.parseInt(element, 10), 0);
  const properties = elements.at(-1)?.match(/^property.*/gm) ?? [];
  // A face's row starts with the length of its list.
  const listed = properties[0]?.includes(' list ') ? Number.parseInt(rows[promised - 1], 10) : 0;
  checkRows(rows, promised, properties.length + listed);
  return encode(lines);
}

export function inspectPcd(bytes: Uint8Array): Uint8Array {
  const start = startOf(bytes);
  const kind = /^\s*DATA\s+(\S+)\s/im.exec(start)?.[1];
  if (!kind) throw new Error('is cut off, or is no PCD file: its header has no DATA line');
  if (kind !== 'ascii') return bytes;

  const lines = linesOf(bytes).map((line) => wordsOf(line).join(' '));
  const entry = (name: string): string[] => wordsOf(lines.find((line) => line.startsWith(`${name} `))).slice(1);
  const promised = Number(entry('POINTS')[0] ?? Number(entry('WIDTH')[0]) * Number(entry('HEIGHT')[0]));
  checkRows(lines.slice(lines.findIndex((line) => /^DATA /i.test(line)) + 1), promised, entry('FIELDS').length);
  return encode(lines);
}

export function inspectStl(bytes: Uint8Array): Uint8Array {
  const start = startOf(bytes);
  // A binary file may start with "solid" too, but only text is free of zero bytes.
  if (/^solid/i.test(start) && !start.includes('\0')) {
    const lines = linesOf(bytes).map((line) => line.toLowerCase());
    if (!lines.at(-1)?.startsWith('endsolid')) throw cutOff('it does not end with "endsolid"');
    // The loader reads a binary header's worth of bytes, whatever the file is.
    return encode([...lines, ' '.repeat(84)]);
  }
  if (bytes.length < 84) throw cutOff('its header is incomplete');
  const promised = 84 + 50 * new DataView(bytes.buffer, bytes.byteOffset).getUint32(80, true);
  if (bytes.length < promised) throw cutOff(`its header promises ${promised} bytes, and it has ${bytes.length}`);
  return bytes.subarray(0, promised);
}

/** An OBJ file states no length, so a cut between two lines cannot be seen. */
export function inspectObj(bytes: Uint8Array): Uint8Array {
  const lines = linesOf(bytes);
  const last = wordsOf(lines.at(-1));
  if (/^(v|vn|f)$/.test(last[0]) && last.length < 4) throw cutOff('its last line is incomplete');
  return encode(lines);
}
