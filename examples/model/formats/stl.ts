// STL, as text or binary. Each triangle has three vertices of its own.

import { ModelBuilder } from '../builder.js';
import type { Model } from '../model.js';
import { cutOff, eachRecord, need, type Source, viewOf } from '../source.js';
import { Lines, startOf } from '../text.js';

const HEADER = 84;
const RECORD = 50;

function readText(source: Source, model: ModelBuilder): void {
  const lines = new Lines(source);
  let [corners, last]: [number[], string] = [[], ''];
  for (let words = lines.words(); words; words = lines.words()) {
    last = words[0].toLowerCase();
    if (last === 'vertex') {
      corners.push(model.vertices);
      model.addVertex(lines.toNumber(words[1]), lines.toNumber(words[2]), lines.toNumber(words[3]));
    } else if (last === 'endloop') {
      if (corners.length < 3) throw lines.fault('its facet has fewer than three vertices');
      model.addFace(corners);
      corners = [];
    }
  }
  if (last !== 'endsolid') throw cutOff('it does not end with "endsolid"');
}

function readBinary(source: Source, model: ModelBuilder): void {
  const { bytes } = source;
  if (bytes.length < HEADER) throw cutOff('its header is incomplete');
  const view = viewOf(bytes);
  const count = view.getUint32(80, true);
  need(bytes, HEADER + RECORD * count);
  eachRecord(source, count, (triangle) => {
    // The normal comes first.
    for (let corner = 1; corner <= 3; corner++) {
      const at = HEADER + RECORD * triangle + 12 * corner;
      model.addVertex(view.getFloat32(at, true), view.getFloat32(at + 4, true), view.getFloat32(at + 8, true));
    }
    model.addFace([3 * triangle, 3 * triangle + 1, 3 * triangle + 2]);
  });
}

export function readStl(source: Source): Model {
  const [start, model] = [startOf(source.bytes), new ModelBuilder()];
  // A binary file may start with "solid" too, but only text is free of zero bytes.
  (/^solid/i.test(start) && !start.includes('\0') ? readText : readBinary)(source, model);
  return model.finish(2);
}
