/** Something that can wait for others of its kind. One that is waited for twice is listed twice. */
export interface Waiter<Self> {
  readonly waitingFor: Self[];
}

/** How `from` waits for `to`, both included; `undefined` if it does not. No wait that closes a cycle is ever begun. */
export function waitChain<Node extends Waiter<Node>>(from: Node, to: Node, seen = new Set<Node>()): Node[] | undefined {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const next of from.waitingFor) {
    const rest = waitChain(next, to, seen);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

export async function whileWaiting<Node, Result>(
  waiter: Waiter<Node>,
  target: Node,
  wait: () => Promise<Result>,
): Promise<Result> {
  waiter.waitingFor.push(target);
  try {
    return await wait();
  } finally {
    waiter.waitingFor.splice(waiter.waitingFor.indexOf(target), 1);
  }
}
