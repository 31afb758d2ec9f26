// Claims the run behind each ticket, carries it out, and records how it went.
import { codeOf } from "@kc/internal";
import { LRUCache } from "lru-cache";
import { cancelledError, CronError } from "../errors.js";
import { CLEAN_STATUS_JOB } from "../jobs/job.js";
import { Attempt, type Execute } from "../jobs/run.js";
import { isRecorded, skipEntry, type StatusEntry } from "../jobs/status.js";
import type { OutageLog } from "./background.js";
import { batched } from "./batch.js";
import type { ClaimGate } from "./claim-gate.js";
import type { Database } from "./database.js";
import { setFailing } from "./job-store.js";
import type { Presence } from "./presence.js";
import { flagOf, type Ticket } from "./queue.js";
import {
  claimRuns,
  endRuns,
  keepRuns,
  passRuns,
  retryRuns,
  type Claim,
  type HeldRun,
  type Lease,
} from "./run-store.js";
import type { ClusterSettings } from "./settings.js";
import { encodeEntry, insertStatus, type EncodedEntry } from "./status-store.js";

interface Outcome extends Ticket {
  /** `keep` is for an attempt that has timed out and is still going, and `pass` for one that is not for here. */
  action: "end" | "retry" | "keep" | "pass";
  /** Set if the function was called. */
  failed?: boolean;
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
  readonly presence: Presence;
}

/** How long an instance leaves alone the runs of a kind that it could not make. A library may load meanwhile. */
const UNWANTED_FOR = 2000;

const keyOf = ({ job, time, manual, attempt }: Ticket) => `${job} ${time} ${manual} ${attempt}`;

export class Runner {
  readonly #context: RunnerContext;
  readonly #lease: Lease;
  readonly #runsEnded: () => void;
  readonly #deliveries = new Map<string, Delivery>();
  readonly #recording = new Set<Promise<void>>();
  readonly #unwanted = new LRUCache<string, true>({ max: 10_000, ttl: UNWANTED_FOR });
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
      if (claim) outcome = this.#decline(ticket, claim) ?? (await this.#run(ticket, claim, delivery));
    } finally {
      if (!outcome) this.#deliveries.delete(key);
    }
    if (!outcome) return;
    // The ticket that is passed on has the same key, and can come back here before its recording has returned.
    if (outcome.action === "pass") this.#deliveries.delete(key);
    const recording: Promise<void> = this.#record(outcome).then(() => {
      if (this.#deliveries.get(key) === delivery) this.#deliveries.delete(key);
      this.#recording.delete(recording);
    });
    this.#recording.add(recording);
  }

  get attempts(): Attempt[] {
    return [...this.#deliveries.values()].flatMap(({ attempt }) => attempt ?? []);
  }

  get unwantedFlags(): string[] {
    return [...this.#unwanted.keys()];
  }

  get hasOutcomesToRecord(): boolean {
    return this.#recording.size > 0;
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

  /** What to do instead of making the run, if it is cancelled or is another service's. */
  #decline(ticket: Ticket, claim: Claim): Outcome | undefined {
    if (claim.cancelled) return this.#forgo(ticket, claim);
    const { settings, presence } = this.#context;
    const { id, func, rules, now } = claim;
    const needed = rules.name === CLEAN_STATUS_JOB ? [] : [func, rules.except];
    const lacking = needed.find((reference) => typeof reference === "string" && !settings.namespace.isSet(reference));
    if (!lacking && (!claim.hasWorkingDeclarer || presence.welcomes(id))) return undefined;
    const { passedAt = now } = ticket;
    if (lacking && now - passedAt > settings.takeoverAfter) {
      const details = "[ Job ID: {} ] [ Name: {} ] [ Reference: {} ]";
      settings.heldUp.warn("no instance that has its reference has taken it", details, id, rules.name, lacking);
    }
    const flag = flagOf(claim);
    this.#unwanted.set(flag, true);
    return { ...ticket, action: "pass", flag, passedAt };
  }

  #forgo(ticket: Ticket, claim: Claim): Outcome {
    const entry = skipEntry(claim, { reason: "cancelled", time: ticket.time }, claim.now);
    // A later attempt has the rows of those before it.
    return { ...ticket, action: "end", entry: ticket.attempt === 1 ? this.#encode(entry) : undefined };
  }

  async #run(ticket: Ticket, claim: Claim, delivery: Delivery): Promise<Outcome> {
    const attempt = (delivery.attempt = new Attempt(claim, ticket, ticket.attempt, claim.now));
    let failed: boolean | undefined;
    let entry: EncodedEntry | undefined;
    let timeoutRecorded: Promise<void> | undefined;
    await this.#context.execute(attempt, (report, ended) => {
      if (report.skipped === null) failed = !report.success;
      const encoded = this.#encode(report);
      if (ended) entry = encoded;
      else timeoutRecorded = this.#record({ ...ticket, action: "keep", failed, entry: encoded });
    });
    delivery.attempt = undefined;
    await timeoutRecorded;
    // A run that `close` has cut short is made again, whatever its attempts.
    const wasCut = failed && codeOf(attempt.controller.signal.reason) === "CronClosedException";
    const delay = failed && !delivery.cancelled ? (wasCut ? 0 : attempt.backoff) : null;
    const outcome = { ...ticket, passedAt: undefined, failed, entry };
    return delay === null ? { ...outcome, action: "end" } : { ...outcome, action: "retry", delay };
  }

  readonly #claim = batched((tickets: Ticket[]) => {
    const { database, gate, outages } = this.#context;
    return outages.persist(this.#stopClaiming.signal, () => gate.pass(() => claimRuns(database, this.#lease, tickets)));
  });

  /** Never rejects. */
  async #record(outcome: Outcome): Promise<void> {
    const refusal = await this.#save(outcome).catch(() => "the database is unavailable");
    if (refusal === null || outcome.action === "pass") return;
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
        ...(await passRuns(sql, worker, those("pass"))),
      ]);
      const entries = outcomes.flatMap((outcome) => (outcome.entry && held.has(outcome) ? [outcome.entry] : []));
      await insertStatus(sql, entries);
      const made = outcomes.filter((outcome) => outcome.failed !== undefined && held.has(outcome));
      await setFailing(sql, new Map(made.map(({ job, failed }) => [job, failed!])));
      return held;
    });
  }
}

function cancel(delivery: Delivery): void {
  delivery.cancelled = true;
  delivery.attempt?.controller.abort(cancelledError(delivery.attempt.id));
}
