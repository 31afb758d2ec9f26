import { Cells, Scratch } from "../columns/cells.js";
import { isFiniteLong, MS_PER_DAY, NANOS_PER_DAY, Q } from "../../kernels/types.js";
import { vectorOf } from "../../kernels/vectors.js";

/** Gives the nanoseconds since midnight of timestamps or datetimes, as floats. Nulls and infinities stay. */
export function timeOfDay(): (cells: Cells) => Cells {
  const scratch = new Scratch();
  const day = Number(NANOS_PER_DAY);
  return (cells) => {
    const nanos = scratch.doubles(cells.vector.length);
    if (cells.type === Q.datetime) {
      const { numbers } = cells;
      for (let row = 0; row < nanos.length; row++) {
        const ms = numbers[row]!;
        nanos[row] = Number.isFinite(ms) ? (ms - Math.floor(ms / MS_PER_DAY) * MS_PER_DAY) * 1e6 : ms;
      }
    } else {
      const { halves } = cells;
      // A day is a multiple of 2^16 nanoseconds, and the rest of a timestamp has only 48 bits, so this is exact.
      const coarseDay = day / 65_536;
      for (let row = 0; row < nanos.length; row++) {
        const low = halves[2 * row]!;
        const high = halves[2 * row + 1]!;
        const coarse = high * 65_536 + (low >>> 16);
        if (!isFiniteLong(low, high)) nanos[row] = low === 0 ? NaN : high * Infinity;
        else nanos[row] = (coarse - Math.floor(coarse / coarseDay) * coarseDay) * 65_536 + (low & 0xffff);
      }
    }
    return new Cells(vectorOf(Q.float, nanos));
  };
}
