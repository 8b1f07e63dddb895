// Warns of a key that is misspelt or out of place, and so would be ignored. It cannot be an error,
// since programs are free to pass keys of their own.

/** The keys of one kind of object. */
export interface Keys {
  readonly reads: readonly string[];
  /** Keys that mean something in another use of the same object, and so are no slip. */
  readonly allows?: readonly string[];
  /** Keys that belong in another object, by that object's name. */
  readonly elsewhere?: Readonly<Record<string, readonly string[]>>;
}

/** Other libraries' words for ours. */
const SYNONYMS: Record<string, string | undefined> = {
  byteoffset: 'offset',
  bytestride: 'stride',
  coordinatesystem: 'convention',
  distcoeff: 'distortion',
  left: 'x',
  occlude: 'occlusion',
  output: 'out',
  pixelcenter: 'pixelCentres',
  reverseddepth: 'reversedZ',
  top: 'y',
  worker: 'threads',
};

function simplify(key: string): string {
  return key.toLowerCase().replace(/[-_]|(?<=..)s$/g, '');
}

/** One letter dropped or two swapped. In a long word, also one added or changed: in a short one that gives another word. */
function resembles(given: string, right: string): boolean {
  if (given === right) return true;
  if (right.length < 4) return false;
  let at = 0;
  while (given[at] === right[at]) at++;
  const [a, b] = [given.slice(at), right.slice(at)];
  if (a === b.slice(1) || (a.length > 1 && a[1] + a[0] + a.slice(2) === b)) return true;
  return right.length > 5 && (a.slice(1) === b || a.slice(1) === b.slice(1));
}

/** The key that was meant, and the object that it belongs in if that is another. */
type Meant = readonly [key: string, place?: string];

function findMeant(key: string, { reads, allows, elsewhere = {} }: Keys): Meant | undefined {
  const moved = Object.entries(elsewhere).flatMap(([place, keys]) => keys.map((each): Meant => [each, place]));
  const exact = moved.find(([each]) => each === key);
  if (exact || allows?.includes(key)) return exact;
  const given = simplify(key);
  const candidates = [...reads.map((each): Meant => [each]), ...moved];
  return candidates.find(([each]) => SYNONYMS[given] === each || resembles(given, simplify(each)));
}

/** What `findMeant` gave, so that a key of the program's own costs a look-up and no more. */
let meanings: Map<Keys, Map<string, Meant | undefined>> | undefined;
let said: Set<string> | undefined;

export function warnOnce(message: string): void {
  said ??= new Set();
  if (!said.has(message)) console.warn(`nearplane: ${message}`);
  said.add(message);
}

type Fields = Record<string, unknown>;

function examine(name: string, given: Fields, key: string, keys: Keys, fallback: Fields | undefined): void {
  meanings ??= new Map();
  let known = meanings.get(keys);
  if (!known) {
    known = new Map();
    meanings.set(keys, known);
  }
  if (!known.has(key)) known.set(key, findMeant(key, keys));
  const meant = known.get(key);
  if (!meant || given[key] === undefined) return;

  const [right, place] = meant;
  const ignored = `${name}.${key} is ignored.`;
  const unit = key.startsWith('byte') ? ', which counts elements, not bytes' : '';
  if (place === undefined) {
    if (given[right] === undefined) warnOnce(`${ignored} Write ${right}${unit}.`);
    return;
  }
  // A viewport or an occlusion that is there has all it needs, but a convention may lack a flag.
  const there = (given[place] ?? fallback?.[place]) as Fields | undefined;
  if (place === 'convention' ? there?.[right] !== given[key] : there === undefined) {
    warnOnce(`${ignored} It belongs in ${place}, as { ${right} }${unit}.`);
  }
}

/** `fallback` holds the options that apply where `given` has none. */
export function checkKeys(name: string, given: object, keys: Keys, fallback?: object): void {
  const present = Object.keys(given);
  for (let i = 0; i < present.length; i++) {
    if (!keys.reads.includes(present[i])) examine(name, given as Fields, present[i], keys, fallback as Fields);
  }
}
