import { afterAll, afterEach } from "vitest";
import { allowOnlyLoopback } from "./loopback-guard.js";

const refused = allowOnlyLoopback();

// Code under test may swallow the refusal, so the attempt itself fails the suite.
function failOnOutsideContact(): void {
  const hosts = refused.splice(0);
  if (hosts.length > 0) throw new Error(`A test tried to reach ${hosts.join(", ")}. Tests may reach loopback only.`);
}

afterEach(failOnOutsideContact);
afterAll(failOnOutsideContact);
