export { streamArrow, toArrow } from "./stream.js";
