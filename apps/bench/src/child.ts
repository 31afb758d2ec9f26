import { fork } from "node:child_process";
import { once } from "node:events";

/** A script in a process of its own, where its CPU time and its garbage are no one else's. */
export async function startChild(script: URL, args: string[] = []) {
  const child = fork(script, args);
  const exited = once(child, "exit").then(() => Promise.reject(new Error(`${script.pathname} has exited`)));
  const next = async () => ((await Promise.race([once(child, "message"), exited])) as [number])[0];
  return {
    /** The number that it sent once it was ready, such as its port. */
    greeting: await next(),
    ask: (question: number | string) => (child.send(question), next()),
    stop: () => child.disconnect(),
  };
}
