import type { Server } from "@kc/websrv";

export const url = "api/test/v1/greet";

export const greet = (name: string) => ({ hello: name });

export const envelope = (result: object) => ({ success: true, statusCode: 200, url, result });

/** The endpoint that is measured comes last, behind the others. */
export function addEndpoints({ endpoints }: Server, count: number): void {
  for (let i = count - 1; i >= 0; i--) {
    const relativeUrl = i === 0 ? "greet" : `greet/${i}`;
    endpoints.upsert({ library: "test", version: 1, relativeUrl, targetFunc: greet, returnType: "json" });
  }
}
