export { RequireError, type RequireErrorCode } from "./errors.js";
export { createLoader, lib } from "./loader.js";
export type {
  Exports,
  Init,
  LibraryProblem,
  LibraryState,
  LoadedLib,
  Loader,
  LoaderOptions,
  Registration,
  Resource,
  WatchOptions,
} from "./types.js";
