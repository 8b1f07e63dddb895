// The code blocks of the README and the manual.

import { readdirSync, readFileSync } from 'node:fs';

export const PAGES = [
  'README.md',
  ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];

/** A block whose first line is a comment with a file name is meant to be saved as that `file`. */
export function blocksOf(page) {
  return [...readFileSync(page, 'utf8').matchAll(/^```(js|html)\n([\s\S]*?)^```/gm)].map(([, , code]) => ({
    code,
    file: /^(?:\/\/|<!--) ([\w.]+\.(?:js|html))\b/.exec(code)?.[1],
  }));
}

/** The named blocks of a page, by file name. */
export function filesOf(page) {
  return Object.fromEntries(blocksOf(page).flatMap(({ file, code }) => (file ? [[file, code]] : [])));
}

/**
 * An example says what it prints in comments, as in `console.log(x); // [1.5, 2]`. This gives the
 * example made to print JSON, and a check that the numbers are right to the last digit shown.
 */
export function promisesOf(code) {
  const shown = [...code.matchAll(/^console\.log\(.*\); \/\/ (.*)$/gm)].map(([, text]) => text.match(/NaN|-?[\d.]+/g));
  const prelude = 'const printed = []; const print = (it) => printed.push((it.length ? [...it] : [it]).map(String));';
  return {
    program: `${prelude}\n${code.replaceAll('console.log(', 'print(')}\nconsole.log(JSON.stringify(printed));`,
    shown,
    /** The printed values, rounded as the comments are; a whole number stands for three decimals. */
    round: (printed) =>
      printed.map((values, line) =>
        values.map((value, i) => {
          const decimals = shown[line]?.[i]?.split('.')[1]?.length;
          return decimals ? Number(value).toFixed(decimals) : String(Number(Number(value).toFixed(3)));
        }),
      ),
  };
}
