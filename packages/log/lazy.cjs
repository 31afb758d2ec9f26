// A text line needs no pino, so it is loaded on first use. Only a plain `require` is both synchronous and visible to
// bundlers and to Jest, which is why this file is CommonJS and is not built.
// eslint-disable-next-line @typescript-eslint/no-require-imports
exports.requirePino = () => require("pino");
