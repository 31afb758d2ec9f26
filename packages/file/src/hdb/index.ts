export { check } from "./check.js";
export { qPar } from "./segments.js";
