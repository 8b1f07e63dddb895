// Lets `using` and `await using` free what the library makes.

// Declared here, so that the types compile without the `esnext.disposable` library.
declare global {
  interface SymbolConstructor {
    readonly dispose: unique symbol;
    readonly asyncDispose: unique symbol;
  }
}

export interface Usable {
  [Symbol.dispose](): void;
}

export interface AsyncUsable {
  [Symbol.asyncDispose](): Promise<void>;
}

/** Makes `using` call `method`. In an engine that lacks the symbol, compilers fall back on the registered one. */
export function disposable<T extends object, K extends 'dispose' | 'asyncDispose'>(
  object: T,
  kind: K,
  method: () => K extends 'dispose' ? void : Promise<void>,
): T & Record<SymbolConstructor[K], typeof method> {
  return Object.assign(object, { [Symbol[kind] ?? Symbol.for(`Symbol.${kind}`)]: method }) as never;
}

export function disposedError(what: string): TypeError {
  return new TypeError(`The ${what} is disposed. Create a new one.`);
}
