export class NoAnswer extends Error {}

/** Waits for the database's answer, but no longer than this. The work itself is not stopped. */
export function within<Result>(milliseconds: number, work: Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(
      () => reject(new NoAnswer(`the database did not answer within ${milliseconds} ms`)),
      milliseconds,
    );
    work.finally(() => clearTimeout(timer)).then(resolve, reject);
  });
}
