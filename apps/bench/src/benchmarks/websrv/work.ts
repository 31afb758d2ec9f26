import type { Server } from "@kc/websrv";
import { z } from "zod";

export const URL = "api/test/v1/greet";

/** Matches the last of the endpoints that `addRoutes` makes. */
export const ROUTED_URL = "api/test/v1/desks/london/book0/42";

export const greet = (name: string) => ({ hello: name });

const result = z.object({ hello: z.string() });

export const envelope = (result: object, url = URL) => ({ success: true, statusCode: 200, url, result });

/** The endpoint that is measured comes last, behind the others. */
export function addEndpoints({ endpoints }: Server, count: number): void {
  for (let i = count - 1; i >= 0; i--) {
    const relativeUrl = i === 0 ? "greet" : `greet/${i}`;
    endpoints.upsert({ library: "test", version: 1, relativeUrl, targetFunc: greet, result, returnType: "json" });
  }
}

/** Endpoints that each have two parameters in their path. */
export function addRoutes({ endpoints }: Server, count: number): void {
  for (let i = count - 1; i >= 0; i--) {
    const relativeUrl = `desks/:desk/book${i}/:id`;
    endpoints.upsert({ library: "test", version: 1, relativeUrl, targetFunc: greet, result, returnType: "json" });
  }
}
