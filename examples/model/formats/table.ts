// XYZ and CSV: a point a row, as survey tools and spreadsheets write them.

import { ModelBuilder } from '../builder.js';
import type { Model } from '../model.js';
import { cutOff, type Source } from '../source.js';
import { Lines, parseNumber } from '../text.js';

/** In the order that they are tried. Where a comma has a space after it, it cannot be a decimal one. */
const SEPARATORS = [/;/, /\t/, /\|/, /,\s+/, /\s+/, /,/];
const COMMA = SEPARATORS[5];
const COLUMN_NAMES = [/^(x|e|east|easting)$/, /^(y|n|north|northing)$/, /^(z|h|height|elev|elevation|alt|altitude)$/];
/** A spreadsheet's errors, such as #N/A and #DIV/0!, start with # too. */
const COMMENT = /^\s*(#(?!N\/A|[A-Z/0]+[!?])|\/\/|%)/;

function split(line: string, separator: RegExp): string[] {
  // A separator inside quotes is part of its field.
  const quoted: string[] = [];
  const bare = line.includes('"') ? line.replace(/"[^"]*"/g, (text) => `"${quoted.push(text.slice(1, -1)) - 1}`) : line;
  const fields = (separator.source === '\\s+' ? bare.trim() : bare).split(separator).map((field) => field.trim());
  return quoted.length > 0
    ? fields.map((field) => (quoted[Number(/^"(\d+)$/.exec(field)?.[1])] ?? field).trim())
    : fields;
}

function numberOf(field: string): number | undefined {
  return parseNumber(field.replace(',', '.'));
}

/** The separator by which a line is a row of three numbers or more. */
function separatorOf(line: string): RegExp | undefined {
  const isNumber = (field: string): boolean => numberOf(field) !== undefined;
  return SEPARATORS.find((separator) => {
    const fields = split(line, separator);
    // A title may have numbers in it too, but more words.
    return fields.filter(isNumber).length >= Math.max(3, separator.source === '\\s+' ? fields.length / 2 : 0);
  });
}

/** Which columns are x, y and z: those that a line above names so, or else the first three. */
function findColumns(above: string[], row: string[], separator: RegExp, lines: Lines): number[] | undefined {
  for (const line of above.slice().reverse()) {
    const bare = line.replace(COMMENT, '').replace(/\s*[([][^)\]]*[)\]]/g, '');
    for (const names of [separator, COMMA].map((each) => split(bare.toLowerCase(), each))) {
      const columns = COLUMN_NAMES.map((pattern) =>
        names.findIndex((name) => pattern.test(name.replace(/^(position|point|pos|coord)s?[ ._:]*|[ _]m$/g, ''))),
      );
      if (columns.includes(-1)) continue;
      if (names.filter(Boolean).length === row.filter(Boolean).length || names.length === row.length) return columns;
      throw lines.fault(`that is ${row.length} fields, and its header has ${names.length}`);
    }
  }
  const header = above.filter((line) => !COMMENT.test(line)).at(-1);
  if (
    header !== undefined &&
    row.filter(Boolean).length > 3 &&
    split(header, separator).filter(Boolean).length === row.filter(Boolean).length
  ) {
    throw new Error('has a header row that does not say which columns are the point. Name them x, y and z');
  }
  return undefined;
}

/** What the numbers so far say of how they are written. */
class Notation {
  /** Whether any has a decimal point or a decimal comma, and the first whose comma may mark thousands instead. */
  point = false;
  comma = false;
  doubtful: Error | undefined;

  constructor(readonly lines: Lines) {}

  read(field: string): number {
    const value = numberOf(field);
    if (value === undefined) {
      throw this.lines.fault(
        /^[-+]?\d[\d.,' ]+$/.test(field)
          ? 'numbers must have no mark for thousands'
          : `${JSON.stringify(field.slice(0, 20))} is no number`,
      );
    }
    if (field.includes('.')) this.point = true;
    if (/^[-+]?[1-9]\d{0,2},\d{3}$/.test(field))
      this.doubtful ??= this.lines.fault('that comma may be a decimal one or mark thousands. Write decimal points');
    else if (field.includes(',')) this.comma = true;
    if (this.point && (this.comma || this.doubtful))
      throw this.lines.fault('the file has both points and commas in its numbers. Write decimal points alone');
    return value;
  }
}

export function readTable(source: Source): Model {
  const [lines, model] = [new Lines(source), new ModelBuilder()];
  const above: string[] = [];
  let line = lines.next();
  for (; line !== undefined && (COMMENT.test(line) || !separatorOf(line)); line = lines.next()) {
    // A line of numbers that is no point would be lost without a word.
    if (/^[-+\d.,;\s]+$/.test(line) && /\d[^\d]+\d/.test(line)) throw lines.tooShort();
    if (above.push(line) > 1000) break;
  }
  const separator = line === undefined ? undefined : separatorOf(line);
  if (line === undefined || !separator)
    throw new Error('has no vertices: no line starts a table of three numbers or more');

  const first = split(line, separator);
  for (const title of above.filter((each) => !COMMENT.test(each)).map((each) => split(each, separator))) {
    // A row with a bad cell must not pass for a title.
    const words = title.filter((field) => numberOf(field) === undefined);
    if (title.length === first.length && words.length <= title.length / 2)
      throw new Error(`has ${JSON.stringify(words[0].slice(0, 20))} in its first rows, which is no number`);
  }
  const named = findColumns(above, first, separator, lines);
  const [x, y, z] = named ?? [0, 1, 2];
  // With whole numbers alone, 1,5,2,5,3,5 may be three numbers or six.
  let mayBeHalves =
    separator === COMMA &&
    !named &&
    first.length >= 4 &&
    lines.fault('its commas may be decimal ones. Add a header row that names x, y and z');
  const notation = new Notation(lines);
  const width = first.findLastIndex(Boolean) + 1;
  for (; line !== undefined; line = lines.next()) {
    const fields = split(line, separator);
    if (COMMENT.test(line) || !fields.some(Boolean)) continue;
    if (fields.length < width) throw lines.tooShort();
    if (fields.findLastIndex(Boolean) >= first.length)
      throw lines.fault(`the first row has only ${first.length} fields`);
    if (line.includes('.')) mayBeHalves = false;
    model.addVertex(notation.read(fields[x]), notation.read(fields[y]), notation.read(fields[z]));
  }
  if (mayBeHalves) throw mayBeHalves;
  // Spreadsheets write semicolons because their comma is a decimal one.
  if (notation.doubtful && !notation.comma && separator.source !== ';') throw notation.doubtful;
  // A PTS file starts with its number of points.
  const promised = Number(above.find((each) => /^\s*\d+\s*$/.test(each)));
  if (model.vertices < promised) throw cutOff(`its first line promises ${promised} rows, and it has ${model.vertices}`);
  return model.finish(2);
}
