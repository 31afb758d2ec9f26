/** How many times to repeat a slow trial. `.ci/run` asks for the long rounds, so that `npm test` stays quick. */
export function rounds(quick: number, long: number): number {
  return process.env.KC_LONG_ROUNDS ? long : quick;
}
