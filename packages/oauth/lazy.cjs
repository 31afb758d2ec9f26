// Only a client file needs yaml, and `registerConfigFile` is synchronous. A plain `require` is the one way to load it
// then that bundlers and Jest can follow, so this file is CommonJS and is not built.
// eslint-disable-next-line @typescript-eslint/no-require-imports
exports.requireYaml = () => require("yaml");
