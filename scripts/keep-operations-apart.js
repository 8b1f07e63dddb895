// A transform for the AssemblyScript compiler, which loads only JavaScript ones.
//
// Engines compile a function when it is first called. If the optimiser merged the operations into
// one, a first call would wait for all of them.

import binaryen from 'assemblyscript/binaryen';
import { Transform } from 'assemblyscript/transform';

export default class KeepOperationsApart extends Transform {
  /** @param {binaryen.Module} module */
  afterCompile(module) {
    for (const name of ['sweep/sweep*', 'project/project*', 'pick/pick', 'raster/draw', 'bounds/bounds']) {
      binaryen.setPassArgument('no-inline', `assembly/${name}`);
      module.runPasses(['no-inline']);
    }
  }
}
