import { FileError, show } from "../errors.js";
import { EPOCH_MS, MS_PER_DAY } from "../kernels/types.js";

/** Also the name of the column that holds the partition. */
export type PartitionType = "date" | "month" | "year" | "int";

/** A folder's name (`2026.12.24`, `2026.12`, `2026`, `7`), ISO text, an integer, or a `Date`, which is read in UTC. */
export type PartitionInput = string | number | bigint | Date;

export interface Partition {
  /** Years and integers are both `int` here: only the database as a whole tells them apart. */
  type: Exclude<PartitionType, "year">;
  /** As q names the folder. */
  name: string;
  /** q's integer: days or months from 2000, or the number itself. */
  value: bigint;
}

/** `undefined` unless q would give a partition's folder exactly this name. */
export function partitionOfFolder(name: string): Partition | undefined {
  if (/^(0|-?[1-9]\d{0,18})$/.test(name)) {
    const value = BigInt(name);
    return BigInt.asIntN(64, value) === value ? { type: "int", name, value } : undefined;
  }
  const [, year, month, day] = /^(\d{4})\.(0[1-9]|1[0-2])(?:\.(\d\d))?$/.exec(name) ?? [];
  if (!year) return undefined;
  if (!day) return { type: "month", name, value: BigInt((Number(year) - 2000) * 12 + Number(month) - 1) };
  const date = new Date(`${year}-${month}-${day}`);
  if (date.getUTCDate() !== Number(day)) return undefined;
  return { type: "date", name, value: BigInt((date.getTime() - EPOCH_MS) / MS_PER_DAY) };
}

/** A `Date` stands for the partition of `type` that it falls in. */
export function toPartition(input: PartitionInput, type: PartitionType = "date"): Partition {
  const partition = partitionOfFolder(folderName(input, type));
  if (partition) return partition;
  const message = `${show(input)} is not a partition. Give a date (2026.12.24), a month (2026.12), a year or an integer`;
  throw new FileError("InvalidPartitionException", message);
}

function folderName(input: unknown, type: PartitionType): string {
  if (typeof input === "bigint" || Number.isSafeInteger(input)) return String(input);
  const text = input instanceof Date ? (input.toJSON() as string | null) : input;
  if (typeof text !== "string") return "";
  const trimmed = text.trim();
  const instant =
    /^\d{4}-\d\d-\d\dT.*(Z|[+-]\d\d:\d\d)$/.test(trimmed) && (new Date(trimmed).toJSON() as string | null);
  if (instant && partitionOfFolder(trimmed.slice(0, 10).replaceAll("-", "."))) {
    return instant.slice(0, { date: 10, month: 7, year: 4, int: 0 }[type]).replaceAll("-", ".");
  }
  return /^\d{4}[-.]/.test(trimmed) ? trimmed.replaceAll("-", ".").replace(/(?<=^.{7})m$/, "") : trimmed;
}

/** The type that most of the folders have, so that a stray one does not decide. Four digits make a year, as in q. */
export function commonType(partitions: readonly Partition[]): PartitionType | undefined {
  const groups = (["date", "month", "int"] as const).map((type) => partitions.filter((each) => each.type === type));
  const largest = groups.reduce((best, group) => (group.length > best.length ? group : best));
  if (largest.length > 0 && largest.every(({ name }) => /^\d{4}$/.test(name))) return "year";
  return largest[0]?.type;
}

export function isOfType(partition: Partition, type: PartitionType | undefined): boolean {
  return partition.type === (type === "year" ? "int" : type);
}
