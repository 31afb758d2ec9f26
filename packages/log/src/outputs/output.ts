import type { Entry } from "../entry.js";
import type { Destination } from "../sinks/destination.js";

/** What the README calls a logger: a way to turn an entry into a line. */
export type Output = (entry: Entry, destination: Destination) => void;
