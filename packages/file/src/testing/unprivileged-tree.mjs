// Root can read every folder, so this gives up being root first.
import { find, tree, walk } from "../../dist/index.js";

if (process.getuid() === 0) {
  process.setgid(65534);
  process.setuid(65534);
}

async function walked(...args) {
  const files = [];
  for await (const file of walk(...args)) files.push(file);
  return files;
}

const dir = process.argv[2];
const describe = ({ code, path, message }) => ({ code, path, message });
const results = { find: await find("**", dir).catch(describe) };
for (const [name, list] of Object.entries({ tree, walk: walked })) {
  const skipped = [];
  const files = await list(dir, { onError: (error, path) => skipped.push([error.code, path]) });
  results[name] = { error: await list(dir).catch(describe), files, skipped };
}
console.log(JSON.stringify(results));
