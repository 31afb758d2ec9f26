// Loading undici costs more than all the rest, so it waits for the first request. Only a plain `require` is both
// synchronous and visible to bundlers and to Jest, which is why this file is CommonJS and is not built.
// eslint-disable-next-line @typescript-eslint/no-require-imports
exports.requireUndici = () => require("undici");
