import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

/** Computes a value when it is first asked for. */
export function lazy<T>(create: () => T): () => T {
  let created: { value: T } | undefined;
  return () => (created ??= { value: create() }).value;
}

/** Loads a module of ours when it is first needed, which spares the start-up what only a mistake calls for. */
export function lazyModule<T>(path: string, importer: string): () => T {
  return lazy(() => createRequire(importer)(path) as T);
}

/** Loads a package when a program first needs it. Compiling is synchronous, so this cannot be an `import()`. */
export function lazyPackage<T>(name: string): () => T {
  return lazyLoad(() => require(name) as T);
}

/** As `lazy`, for work that loads modules, and so must not be stopped half-way. */
export function lazyLoad<T>(create: () => T): () => T {
  const load = lazy((): T => {
    if (!isInterruptible) return create();
    postponedLoad = load;
    throw new Error("a module is not loaded yet");
  });
  return load;
}

let isInterruptible = false;
let postponedLoad: (() => unknown) | undefined;

/**
 * Runs `work`, which a time-out may stop anywhere. A package that was stopped while loading would stay half loaded for
 * good, so `work` is made to throw instead, and runs again once the package is there.
 */
export function loadingBetweenTries<T>(work: () => T): T {
  for (;;) {
    isInterruptible = true;
    try {
      const result = work();
      if (!postponedLoad) return result;
    } catch (error) {
      if (!postponedLoad) throw error;
    } finally {
      isInterruptible = false;
    }
    const load = postponedLoad;
    postponedLoad = undefined;
    load();
  }
}

/** If so, what the work has done since it asked for the package does not count, and it should return. */
export function isLoadPostponed(): boolean {
  return postponedLoad !== undefined;
}
