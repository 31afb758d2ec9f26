// Each of these costs milliseconds to load, which a program that imports a package and never needs one would pay.
export const nodeChildProcess = () => process.getBuiltinModule("node:child_process");
export const nodeCrypto = () => process.getBuiltinModule("node:crypto");
export const nodeHttp = () => process.getBuiltinModule("node:http");
export const nodeNet = () => process.getBuiltinModule("node:net");
export const nodeTls = () => process.getBuiltinModule("node:tls");
export const nodeZlib = () => process.getBuiltinModule("node:zlib");
