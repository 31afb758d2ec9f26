import { packageBuild } from "../../tsup.base.js";

export default packageBuild({
  index: "src/index.ts",
  columns: "src/columns.ts",
  disk: "src/disk/index.ts",
  ipc: "src/ipc/index.ts",
  arrow: "src/arrow/index.ts",
});
