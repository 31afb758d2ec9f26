export { syncFolder, writeFileAtomic } from "./atomic-write.js";
export { lockFile, type FileLock } from "./lock.js";
export { decodeText } from "./text.js";
