// `node compile-kernel.js <name>`: compiles assembly/<name>.ts into build/, by asconfig.json.
// It is plain JavaScript, so that the compiler's 14 MB need not pass through tsx.

import { readFileSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';

const target = process.argv[2];
const file = `build/${target}.wasm`;

const transform = {
  /** @param {binaryen.Module} module */
  afterCompile(module) {
    // No load is out of bounds, so one whose value is not used may go.
    binaryen.setTrapsNeverHappen(true);
    // A function with "Block" in its name is never inlined. Engines compile a function when it is
    // first called, so a first call would wait for all that was merged into it. And V8 moves only
    // new calls to optimised code, so long work must be many calls.
    binaryen.setPassArgument('no-inline', 'assembly/*Block*');
    module.runPasses(['no-inline']);
  },
};

const { error } = await asc.main([`assembly/${target}.ts`, '--outFile', file, '--textFile', `build/${target}.wat`], {
  stderr: process.stderr,
  transforms: [/** @type {never} */ (transform)],
});
if (error) throw error;

// Optimising each function again numbers the locals of similar loops alike, which gzip rewards by a sixth.
const module = binaryen.readBinary(readFileSync(file));
module.setFeatures(
  binaryen.Features.SIMD128 |
    binaryen.Features.BulkMemory |
    binaryen.Features.BulkMemoryOpt |
    binaryen.Features.SignExt |
    binaryen.Features.NontrappingFPToInt,
);
binaryen.setOptimizeLevel(3);
binaryen.setShrinkLevel(0);
for (let i = 0; i < module.getNumFunctions(); i++) module.optimizeFunction(module.getFunctionByIndex(i));
writeFileSync(file, module.emitBinary());

// A shared memory needs a binary that says so, and differs in nothing else.
const shared = binaryen.parseText(
  module.emitText().replace(/(\(import "env" "memory" \(memory \S+ \d+)/, '$1 65536 shared'),
);
shared.setFeatures(module.getFeatures() | binaryen.Features.Atomics);
writeFileSync(`build/${target}-shared.wasm`, shared.emitBinary());
