/** Divides by a positive number and rounds down, where BigInt's own division rounds towards zero. */
export function floorDivide(value: bigint, divisor: bigint): bigint {
  return (value < 0n ? value - divisor + 1n : value) / divisor;
}
