// A bar chart of one result, as SVG.

import type { Row } from '../harness/measure.js';
import { times } from './tables.js';

const [WIDTH, LEFT, LONGEST, STEP, TOP] = [760, 170, 440, 30, 52];

/** `ours` says which bars to colour. */
export function chart(title: string, rows: Row[], ours: (row: Row) => boolean): string {
  const slowest = Math.max(...rows.map(({ time }) => time));
  const bars = [...rows]
    .sort((a, b) => a.time - b.time)
    .map((row, i) => {
      const y = TOP + i * STEP;
      const length = Math.round((row.time / slowest) * LONGEST);
      return [
        `<text x="${LEFT - 10}" y="${y + 15}" text-anchor="end">${row.name}</text>`,
        `<rect x="${LEFT}" y="${y}" width="${length}" height="20" rx="3" fill="${ours(row) ? '#3a5bd9' : '#b4bccf'}"/>`,
        `<text x="${LEFT + length + 8}" y="${y + 15}">${row.time.toFixed(2)} ms, ${times(row.ratio)}</text>`,
      ].join('');
    });
  const height = TOP + rows.length * STEP + 12;
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" font-family="system-ui, sans-serif" font-size="14" fill="#1c2333">
<rect width="${WIDTH}" height="${height}" rx="8" fill="#fff"/>
<text x="20" y="30" font-weight="600">${title}</text>
${bars.join('\n')}
</svg>
`;
}
