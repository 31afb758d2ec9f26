import { packageBuild } from "../../tsup.base.js";

export default packageBuild({
  index: "src/index.ts",
  disk: "src/disk/index.ts",
  ipc: "src/ipc/index.ts",
  arrow: "src/arrow/index.ts",
});
