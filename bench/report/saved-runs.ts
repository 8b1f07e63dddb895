// Each engine's latest result for each case, kept for `npm run bench:docs`.

import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, type } from 'node:os';
import type { Result } from '../harness/case.js';

const FOLDER = 'build/bench';

export interface Run {
  engine: string;
  machine: string;
  scan: string;
  results: Result[];
}

/** Node's come first. */
export function savedRuns(): Run[] {
  return (existsSync(FOLDER) ? readdirSync(FOLDER) : [])
    .sort((a, b) => Number(b.startsWith('Node')) - Number(a.startsWith('Node')) || a.localeCompare(b))
    .map((file) => JSON.parse(readFileSync(`${FOLDER}/${file}`, 'utf8')));
}

/** A filtered run replaces its own cases, and keeps the others if they had the same scan. */
export function save(engine: string, scan: string, results: Result[]): void {
  const earlier = savedRuns().find((run) => run.engine === engine && run.scan === scan)?.results ?? [];
  const latest = new Map([...earlier, ...results].map((result) => [result.title, result]));
  const machine = `${availableParallelism()} cores, ${cpus()[0].model.trim()}, ${type()}`;
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(`${FOLDER}/${engine}.json`, JSON.stringify({ engine, machine, scan, results: [...latest.values()] }));
}
