// Claims the run behind each ticket, carries it out, and records how it went.
import { cancelledError, CronError } from "../errors.js";
import { Attempt, type Execute } from "../jobs/run.js";
import { isFailure, isRecorded, skipEntry, type StatusEntry } from "../jobs/status.js";
import type { OutageLog } from "./background.js";
import { batched } from "./batch.js";
import type { ClaimGate } from "./claim-gate.js";
import type { Database } from "./database.js";
import type { Ticket } from "./queue.js";
import { claimRuns, endRuns, keepRuns, retryRuns, type Claim, type HeldRun, type Lease } from "./run-store.js";
import type { ClusterSettings } from "./settings.js";
import { encodeEntry, insertStatus, type EncodedEntry } from "./status-store.js";

interface Outcome extends Ticket {
  /** `keep` is for an attempt that has timed out and is still going. */
  action: "end" | "retry" | "keep";
  delay?: number;
  entry?: EncodedEntry;
}

/** A ticket from its delivery until its outcome is recorded. */
interface Delivery {
  readonly claim: Promise<Claim | undefined>;
  /** Set while the function runs. */
  attempt?: Attempt;
  cancelled?: boolean;
}

export interface RunnerContext {
  readonly database: Database;
  readonly settings: ClusterSettings;
  readonly outages: OutageLog;
  readonly execute: Execute;
  readonly gate: ClaimGate;
}

const keyOf = ({ job, time, manual, attempt }: Ticket) => `${job} ${time} ${manual} ${attempt}`;

export class Runner {
  readonly #context: RunnerContext;
  readonly #lease: Lease;
  readonly #runsEnded: () => void;
  readonly #deliveries = new Map<string, Delivery>();
  readonly #recording = new Set<Promise<void>>();
  readonly #stopClaiming = new AbortController();
  readonly #stopRecording = new AbortController();

  constructor(context: RunnerContext, lease: Lease, runsEnded: () => void) {
    this.#context = context;
    this.#lease = lease;
    this.#runsEnded = runsEnded;
  }

  /** Resolves when the function has ended. From the claim on it is the run's row, not the ticket, that keeps it safe. */
  async handle(ticket: Ticket): Promise<void> {
    const key = keyOf(ticket);
    const earlier = this.#deliveries.get(key);
    if (earlier) return void (await earlier.claim);
    const delivery: Delivery = { claim: this.#claim(ticket) };
    this.#deliveries.set(key, delivery);
    let outcome: Outcome | undefined;
    try {
      const claim = await delivery.claim;
      if (claim) outcome = claim.cancelled ? this.#forgo(ticket, claim) : await this.#run(ticket, claim, delivery);
    } finally {
      if (!outcome) this.#deliveries.delete(key);
    }
    if (!outcome) return;
    const recording: Promise<void> = this.#record(outcome).then(() => {
      this.#deliveries.delete(key);
      this.#recording.delete(recording);
    });
    this.#recording.add(recording);
  }

  get hasRunsInProgress(): boolean {
    return [...this.#deliveries.values()].some(({ attempt }) => attempt);
  }

  get hasOutcomesToRecord(): boolean {
    return this.#recording.size > 0;
  }

  isRunning(attempt: Attempt): boolean {
    return [...this.#deliveries.values()].some((delivery) => delivery.attempt === attempt);
  }

  abortJob(id: number): void {
    for (const delivery of this.#deliveries.values()) if (delivery.attempt?.id === id) cancel(delivery);
  }

  /** Aborts the runs that have been cancelled or taken over. Only those that began before the question can be judged. */
  async reconcile<Answer extends { held: HeldRun[] }>(ask: () => Promise<Answer>): Promise<Answer> {
    const begun = [...this.#deliveries].filter(([, { attempt }]) => attempt);
    const answer = await ask();
    const held = new Map(answer.held.map((run) => [keyOf(run), run]));
    for (const [key, delivery] of begun) {
      const run = held.get(key);
      if (run?.cancelled) cancel(delivery);
      if (run || !delivery.attempt) continue;
      const message = `Another instance has taken over job ${delivery.attempt.id}, as this one stopped responding.`;
      delivery.attempt.controller.abort(new CronError("CronJobTakenOverException", message));
    }
    return answer;
  }

  stopClaiming(): void {
    this.#stopClaiming.abort();
  }

  stopRecording(): void {
    this.#stopRecording.abort();
  }

  /** Waits for the outcomes to be recorded, but for a database that is away no longer than a lease. */
  async flush(): Promise<void> {
    const timer = setTimeout(() => this.stopRecording(), this.#lease.milliseconds);
    await Promise.all(this.#recording);
    clearTimeout(timer);
  }

  #encode(entry: StatusEntry): EncodedEntry | undefined {
    return isRecorded(entry, this.#context.settings) ? encodeEntry(entry) : undefined;
  }

  #forgo(ticket: Ticket, claim: Claim): Outcome {
    const entry = skipEntry(claim, { reason: "cancelled", time: ticket.time }, claim.now);
    // A later attempt has the rows of those before it.
    return { ...ticket, action: "end", entry: ticket.attempt === 1 ? this.#encode(entry) : undefined };
  }

  async #run(ticket: Ticket, claim: Claim, delivery: Delivery): Promise<Outcome> {
    const attempt = (delivery.attempt = new Attempt(claim, ticket, ticket.attempt, claim.now));
    let failed = false;
    let entry: EncodedEntry | undefined;
    let timeoutRecorded: Promise<void> | undefined;
    await this.#context.execute(attempt, (report, ended) => {
      failed = isFailure(report);
      const encoded = this.#encode(report);
      if (ended) entry = encoded;
      else timeoutRecorded = this.#record({ ...ticket, action: "keep", entry: encoded });
    });
    delivery.attempt = undefined;
    await timeoutRecorded;
    const delay = failed && !delivery.cancelled ? attempt.backoff : null;
    return delay === null ? { ...ticket, action: "end", entry } : { ...ticket, action: "retry", delay, entry };
  }

  readonly #claim = batched((tickets: Ticket[]) => {
    const { database, gate, outages } = this.#context;
    return outages.persist(this.#stopClaiming.signal, () => gate.pass(() => claimRuns(database, this.#lease, tickets)));
  });

  /** Never rejects. */
  async #record(outcome: Outcome): Promise<void> {
    const refusal = await this.#save(outcome).catch(() => "the database is unavailable");
    if (refusal === null) return;
    const template = "Cron job's result was not recorded, because {} [ Job ID: {} ] [ Expected Start: {} ]";
    this.#context.settings.logger.warn(template, refusal, outcome.job, new Date(outcome.time).toISOString());
  }

  /** Null if the outcome was saved, or else why not. */
  readonly #save = batched(async (outcomes: Outcome[]) => {
    const saved = await this.#context.outages.persist(this.#stopRecording.signal, () => this.#saveHeld(outcomes));
    this.#runsEnded();
    return outcomes.map((outcome) => (saved.has(outcome) ? null : "this instance no longer holds the run"));
  });

  #saveHeld(outcomes: Outcome[]): Promise<Set<Outcome>> {
    const { worker } = this.#lease;
    const those = (action: Outcome["action"]) => outcomes.filter((outcome) => outcome.action === action);
    return this.#context.database.transaction(async (sql) => {
      const held = new Set([
        ...(await keepRuns(sql, worker, those("keep"))),
        ...(await endRuns(sql, worker, those("end"))),
        ...(await retryRuns(sql, worker, those("retry"))),
      ]);
      const entries = outcomes.flatMap((outcome) => (outcome.entry && held.has(outcome) ? [outcome.entry] : []));
      await insertStatus(sql, entries);
      return held;
    });
  }
}

function cancel(delivery: Delivery): void {
  delivery.cancelled = true;
  delivery.attempt?.controller.abort(cancelledError(delivery.attempt.id));
}
