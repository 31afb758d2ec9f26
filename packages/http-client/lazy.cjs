// Loading undici costs more than all the rest, so it waits for the first request. Only a plain `require` is both
// synchronous and visible to bundlers and to Jest, which is why this file is CommonJS and is not built.
// undici's main entry is avoided, because it would replace the dispatcher behind the built-in `fetch`.
/* eslint-disable @typescript-eslint/no-require-imports */
exports.requireUndici = () => ({
  Agent: require("undici/lib/dispatcher/agent.js"),
  buildConnector: require("undici/lib/core/connect.js"),
});
