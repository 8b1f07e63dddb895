// Wavefront OBJ: its vertices, in the file's order, and its faces. It states no length, so a cut between two lines cannot be seen.

import { ModelBuilder } from '../builder.js';
import type { Model } from '../model.js';
import type { Source } from '../source.js';
import { Lines } from '../text.js';

export function readObj(source: Source): Model {
  const [lines, model] = [new Lines(source), new ModelBuilder()];
  for (let line = lines.next(); line !== undefined; line = lines.next()) {
    line = line.split('#', 1)[0].trim();
    while (line.endsWith('\\')) line = `${line.slice(0, -1)} ${lines.next()?.split('#', 1)[0] ?? ''}`.trim();
    const [keyword, ...words] = line.split(/\s+/);
    if (keyword === 'v') {
      model.addVertex(lines.toNumber(words[0]), lines.toNumber(words[1]), lines.toNumber(words[2]));
    } else if (keyword === 'f') {
      if (words.length < 3) throw lines.tooShort();
      // An index counts from 1, or back from the latest vertex.
      const indices = words.map((word) => lines.toNumber(word.split('/', 1)[0]));
      model.addFace(indices.map((index) => (index < 0 ? model.vertices + index : index - 1)));
    }
  }
  return model.finish(1);
}
