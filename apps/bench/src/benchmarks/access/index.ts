import type { Context, Row } from "../../benchmark.js";
import { measureGrowth } from "./growth.js";
import { startIssuer } from "./issuer.js";
import { compareTokens } from "./tokens.js";

export async function run(context: Context): Promise<Row[]> {
  const issuer = await startIssuer();
  try {
    return [...(await compareTokens(context, issuer)), ...(await measureGrowth(context, issuer))];
  } finally {
    issuer.close();
  }
}
