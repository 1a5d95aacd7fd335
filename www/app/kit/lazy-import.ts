/** An `import()` whose failure names `what` it would have brought, and says what to do. */
export function lazyImport<Module>(what: string, loading: Promise<Module>): Promise<Module> {
  return loading.catch(() => {
    throw new Error(`${what} did not load; check your connection and reload the page`);
  });
}
