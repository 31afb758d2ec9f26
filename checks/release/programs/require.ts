import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createLoader } from "@kc/require";

export async function run(dir: string): Promise<void> {
  const save = (factor: number) =>
    writeFileSync(
      join(dir, "pricing.ts"),
      `import { EOL } from "node:os";\nexport const price = (size: number) => size * ${factor} + EOL.length * 0;`,
    );
  save(2);
  const loader = await createLoader({ root: dir });
  const pricing = await loader.lib<{ price(size: number): number }>("pricing");
  save(3);
  await loader.libForce("pricing");
  assert.equal(pricing.price(10), 30);
  await loader.close();
}
