export { NamespaceError, type NamespaceErrorCode } from "./errors.js";
export { createNamespace, ns, project, type Namespace, type NamespaceOptions } from "./namespace.js";
export { hole } from "./projection.js";
export { isExecFailure, pExecFailure, type ExecFailure, type Protected } from "./protected.js";
export { withParameters } from "./signature.js";
export type { AnyFunction, DefaultType, FunctionOrReference, Parameter, Signature } from "./types.js";
