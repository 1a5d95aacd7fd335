/** Wraps an `import()`, so that its error tells the user `what` failed to load, and what to do. */
export function lazyImport<Module>(what: string, loading: Promise<Module>): Promise<Module> {
  return loading.catch(() => {
    throw new Error(`${what} did not load; check your connection and reload the page`);
  });
}
