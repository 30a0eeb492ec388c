/** A real Neo4j driver that also records the queries sent through it. */
export function spyOn(driver, before = async () => {}) {
  const queries = [];
  const session = (config) => {
    const real = driver.session(config);
    return {
      close: () => real.close(),
      lastBookmarks: () => real.lastBookmarks(),
      run: (text, parameters, transaction) => ({
        subscribe: (observer) => {
          queries.push({ text, parameters, transaction, session: config });
          before(queries.length).then(
            () => real.run(text, parameters, transaction).subscribe(observer),
            observer.onError,
          );
        },
      }),
    };
  };
  return { queries, driver: { session } };
}
