export { check } from "./check.js";
export { qPar } from "../database/layout/segments.js";
export { writePartition } from "./write-partition.js";
