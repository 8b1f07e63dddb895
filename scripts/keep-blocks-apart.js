// A transform for the AssemblyScript compiler, which loads only JavaScript ones. It stops the
// optimiser from inlining any function with "Block" in its name.
//
// Engines compile a function when it is first called, so if the operations were merged into one, a
// first call would wait for all of them. And V8 moves only new calls to optimised code, so long
// work must be many calls.

import binaryen from 'assemblyscript/binaryen';
import { Transform } from 'assemblyscript/transform';

export default class KeepBlocksApart extends Transform {
  /** @param {binaryen.Module} module */
  afterCompile(module) {
    binaryen.setPassArgument('no-inline', 'assembly/*Block*');
    module.runPasses(['no-inline']);
  }
}
