export { qPar } from "./segments.js";
