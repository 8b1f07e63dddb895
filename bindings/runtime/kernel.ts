// Compiles and instantiates a kernel. The loader is deprecated upstream, so no other file imports it.

import { instantiateSync } from '@assemblyscript/loader';

/**
 * The build writes each byte, plus 10, in base 92: the common values as one ASCII character, and the
 * rest with | or } before it. That gzips almost as well as the binary, and far better than base64.
 */
function readBytes(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  let length = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    bytes[length++] = (code > 123 ? (code - 123) * 92 + text.charCodeAt(++i) : code) - 42;
  }
  return bytes.subarray(0, length);
}

/** Puts the numbers of locals, which the build has set apart, back after their instructions. */
function decode(text: string): Uint8Array<ArrayBuffer> {
  const [code, locals] = text.split('~').map(readBytes);
  const bytes = new Uint8Array(code.length + locals.length);
  for (let from = 0, to = 0, local = 0; to < bytes.length; from++) {
    bytes[to++] = code[from];
    if (code[from] >= 0x20 && code[from] <= 0x22) bytes[to++] = locals[local++];
  }
  return bytes;
}

/** The error for an engine that has wasm SIMD, and yet would not compile or instantiate a binary. */
function refusal(cause: unknown): Error {
  // V8 blames the "embedder" where no policy is at fault.
  const reason = /embedder/.test(`${cause}`)
    ? 'This host forbids compiling it at run time, as Cloudflare Workers does.'
    : cause instanceof RangeError
      ? 'The engine has reached a limit.'
      : "If a Content Security Policy applies, add 'wasm-unsafe-eval' to its script-src.";
  return new Error(`nearplane may not run WebAssembly here. ${reason} (${cause})`, { cause });
}

function compile(text: string): WebAssembly.Module | Error {
  const bytes = decode(text);
  try {
    return new WebAssembly.Module(bytes);
  } catch (cause) {
    // A policy stops compiling, but not validating.
    if (typeof WebAssembly === 'object' && WebAssembly.validate(bytes)) return refusal(cause);
    return new Error('nearplane needs WebAssembly SIMD, which this engine lacks or has turned off.', { cause });
  }
}

/** Gives a binary's module, compiled at the first call. A failure is remembered, so a policy reports it only once. */
export function lazyModule(text: string): () => WebAssembly.Module {
  let compiled: WebAssembly.Module | Error | undefined;
  return () => {
    compiled ??= compile(text);
    if (compiled instanceof Error) throw compiled;
    return compiled;
  };
}

export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): WebAssembly.Exports {
  try {
    return instantiateSync(module, { env: { memory } }).instance.exports;
  } catch (cause) {
    // Some versions of Safari apply a policy here, and not in compiling.
    throw refusal(cause);
  }
}
