import type { Dispatcher } from "undici";
import { Attempt } from "./attempt.js";

/** An attempt on the caller's dispatcher, which may be of undici 5 or 6. Those call a handler by these older names. */
export class ForeignAttempt extends Attempt {
  #isPaused = false;
  #abort: (reason: Error) => void = () => {};
  #resume: () => void = () => {};

  readonly #controller = {
    abort: (reason: Error) => this.#abort(reason),
    pause: () => void (this.#isPaused = true),
    resume: () => {
      if (!this.#isPaused) return;
      this.#isPaused = false;
      this.#resume();
    },
  } as Dispatcher.DispatchController;

  onConnect(abort: (reason: Error) => void): void {
    this.#abort = abort;
    this.onRequestStart(this.#controller);
  }

  onHeaders(statusCode: number, rawHeaders: Buffer[], resume: () => void, statusText: string): boolean {
    this.#resume = resume;
    const headers = new Map<string, string[]>();
    for (let at = 0; at < rawHeaders.length; at += 2) {
      const name = String(rawHeaders[at]).toLowerCase();
      const values = [rawHeaders[at + 1]!].flat().map((value) => value.toString("latin1"));
      headers.set(name, [...(headers.get(name) ?? []), ...values]);
    }
    this.onResponseStart(this.#controller, statusCode, Object.fromEntries(headers), statusText);
    return true;
  }

  onData(chunk: Buffer): boolean {
    this.onResponseData(this.#controller, chunk);
    return !this.#isPaused;
  }

  onComplete(): void {
    this.onResponseEnd();
  }

  onError(error: Error): void {
    this.onResponseError(this.#controller, error);
  }
}
