import { packageBuild } from "../../tsup.base.js";

export default packageBuild({
  index: "src/index.ts",
  cloud: "src/cloud/index.ts",
  server: "src/server/index.ts",
  postgres: "src/postgres/index.ts",
  "kc-login": "src/cli/main.ts",
});
