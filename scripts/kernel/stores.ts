// Sees that every store in the kernel names its region, and, for the checked build, tells `into` what the store covers.

const STORE = /\b(?:store<(\w+)>|v128\.store(?:(\d+)_lane)?|memory\.(fill|copy))\(/g;
const NAMES_REGION = /^\s*(into|recordInto)\(/;
/** A record's field is at a constant offset in a record, which was checked when its address was made. */
const OWN_FIELD = 'changetype<usize>(this)';

/** The arguments of the call whose opening bracket is just before `start`. */
function argumentsFrom(text: string, start: number): string[] {
  const found: string[] = [];
  for (let at = start, depth = 0; ; at++) {
    if ('(['.includes(text[at])) depth++;
    else if (')]'.includes(text[at])) depth--;
    if (depth > 0 || (depth === 0 && text[at] !== ',')) continue;
    if (text.slice(start, at).trim() !== '') found.push(text.slice(start, at));
    if (depth < 0) return found;
    start = at + 1;
  }
}

/** The constant offset of a store, and the bytes that it writes. */
function extentOf([, type, laneBits, bulk]: RegExpMatchArray, given: string[]): string {
  if (bulk) return `0, ${given[2]}`;
  if (laneBits) return `${given[3] ?? 0}, ${Number(laneBits) / 8}`;
  return `${given[2] ?? 0}, ${type ? `sizeof<${type}>()` : 16}`;
}

/** In a released kernel, a store keeps only its address, so that working out its region can cost nothing. */
export function rewriteStores(file: string, source: string, checked: boolean): string {
  // From the last to the first, so that each edit leaves the others where they were found.
  for (const match of [...source.matchAll(STORE)].reverse()) {
    const lines = source.slice(0, match.index).split('\n');
    if (/^\s*(\/\/|\/?\*)/.test(lines[lines.length - 1])) continue;
    const start = match.index + match[0].length;
    const given = argumentsFrom(source, start);
    const [target] = given;
    if (target === OWN_FIELD) continue;
    const named = NAMES_REGION.exec(target);
    if (!named) throw new Error(`${file}:${lines.length}: a store must name its region, as into(region, address).`);
    const [region, address] = argumentsFrom(target, named[0].length);
    const rewritten = checked ? `${named[0]}${region},${address}, ${extentOf(match, given)})` : address;
    source = source.slice(0, start) + rewritten + source.slice(start + target.length);
  }
  return source;
}
