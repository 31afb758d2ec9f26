export interface Context {
  /** True when the point is only to prove that the benchmark runs: use the smallest sizes. */
  readonly tiny: boolean;
  /** How many counted rounds each contender gets. */
  readonly rounds: number;
  /** An empty folder that is removed afterwards. */
  readonly dir: string;
  progress(message: string): void;
}

/** One figure, measured once per round. */
export interface Row {
  work: string;
  /** What it is compared with, version included. */
  peer?: string;
  /** `×` for a ratio. */
  unit: string;
  samples: number[];
  target?: { atLeast: number } | { atMost: number };
  /** The absolute figures behind a ratio. */
  detail?: string;
}

export type Benchmark = (context: Context) => Promise<Row[]>;
