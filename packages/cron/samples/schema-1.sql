-- Schema version 1, as pg_dump --inserts wrote it while a job was running. Every later release must open it.
-- The schema kc_cron_queue is that of graphile-worker 0.17.3 (MIT licence, copyright 2019 Benjie Gillam).

SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

CREATE SCHEMA kc_cron;

CREATE SCHEMA kc_cron_queue;

CREATE TYPE kc_cron_queue.job_spec AS (
	identifier text,
	payload json,
	queue_name text,
	run_at timestamp with time zone,
	max_attempts smallint,
	job_key text,
	priority smallint,
	flags text[]
);

SET default_tablespace = '';

SET default_table_access_method = heap;

CREATE TABLE kc_cron_queue._private_jobs (
    id bigint NOT NULL,
    job_queue_id integer,
    task_id integer NOT NULL,
    payload json DEFAULT '{}'::json NOT NULL,
    priority smallint DEFAULT 0 NOT NULL,
    run_at timestamp with time zone DEFAULT now() NOT NULL,
    attempts smallint DEFAULT 0 NOT NULL,
    max_attempts smallint DEFAULT 25 NOT NULL,
    last_error text,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    updated_at timestamp with time zone DEFAULT now() NOT NULL,
    key text,
    locked_at timestamp with time zone,
    locked_by text,
    revision integer DEFAULT 0 NOT NULL,
    flags jsonb,
    is_available boolean GENERATED ALWAYS AS (((locked_at IS NULL) AND (attempts < max_attempts))) STORED NOT NULL,
    CONSTRAINT jobs_key_check CHECK (((length(key) > 0) AND (length(key) <= 512))),
    CONSTRAINT jobs_max_attempts_check CHECK ((max_attempts >= 1))
);

CREATE FUNCTION kc_cron_queue.add_job(identifier text, payload json DEFAULT NULL::json, queue_name text DEFAULT NULL::text, run_at timestamp with time zone DEFAULT NULL::timestamp with time zone, max_attempts integer DEFAULT NULL::integer, job_key text DEFAULT NULL::text, priority integer DEFAULT NULL::integer, flags text[] DEFAULT NULL::text[], job_key_mode text DEFAULT 'replace'::text) RETURNS kc_cron_queue._private_jobs
    LANGUAGE plpgsql
    AS $$
declare
  v_job "kc_cron_queue"._private_jobs;
begin
  if (job_key is null or job_key_mode is null or job_key_mode in ('replace', 'preserve_run_at')) then
    select * into v_job
    from "kc_cron_queue".add_jobs(
      ARRAY[(
        identifier,
        payload,
        queue_name,
        run_at,
        max_attempts::smallint,
        job_key,
        priority::smallint,
        flags
      )::"kc_cron_queue".job_spec],
      (job_key_mode = 'preserve_run_at')
    )
    limit 1;
    return v_job;
  elsif job_key_mode = 'unsafe_dedupe' then
    -- Ensure all the tasks exist
    insert into "kc_cron_queue"._private_tasks as tasks (identifier)
    values (add_job.identifier)
    on conflict do nothing;
    -- Ensure all the queues exist
    if add_job.queue_name is not null then
      insert into "kc_cron_queue"._private_job_queues as job_queues (queue_name)
      values (add_job.queue_name)
      on conflict do nothing;
    end if;
    -- Insert job, but if one already exists then do nothing, even if the
    -- existing job has already started (and thus represents an out-of-date
    -- world state). This is dangerous because it means that whatever state
    -- change triggered this add_job may not be acted upon (since it happened
    -- after the existing job started executing, but no further job is being
    -- scheduled), but it is useful in very rare circumstances for
    -- de-duplication. If in doubt, DO NOT USE THIS.
    insert into "kc_cron_queue"._private_jobs as jobs (
      job_queue_id,
      task_id,
      payload,
      run_at,
      max_attempts,
      key,
      priority,
      flags
    )
      select
        job_queues.id,
        tasks.id,
        coalesce(add_job.payload, '{}'::json),
        coalesce(add_job.run_at, now()),
        coalesce(add_job.max_attempts::smallint, 25::smallint),
        add_job.job_key,
        coalesce(add_job.priority::smallint, 0::smallint),
        (
          select jsonb_object_agg(flag, true)
          from unnest(add_job.flags) as item(flag)
        )
      from "kc_cron_queue"._private_tasks as tasks
      left join "kc_cron_queue"._private_job_queues as job_queues
      on job_queues.queue_name = add_job.queue_name
      where tasks.identifier = add_job.identifier
    on conflict (key)
      -- Bump the updated_at so that there's something to return
      do update set
        revision = jobs.revision + 1,
        updated_at = now()
      returning *
      into v_job;
    if v_job.revision = 0 then
      perform pg_notify('jobs:insert', '{"r":' || random()::text || ',"count":1}');
    end if;
    return v_job;
  else
    raise exception 'Invalid job_key_mode value, expected ''replace'', ''preserve_run_at'' or ''unsafe_dedupe''.' using errcode = 'GWBKM';
  end if;
end;
$$;

CREATE FUNCTION kc_cron_queue.add_jobs(specs kc_cron_queue.job_spec[], job_key_preserve_run_at boolean DEFAULT false) RETURNS SETOF kc_cron_queue._private_jobs
    LANGUAGE plpgsql
    AS $$
begin
  -- Ensure all the tasks exist
  insert into "kc_cron_queue"._private_tasks as tasks (identifier)
  select distinct spec.identifier
  from unnest(specs) spec
  on conflict do nothing;
  -- Ensure all the queues exist
  insert into "kc_cron_queue"._private_job_queues as job_queues (queue_name)
  select distinct spec.queue_name
  from unnest(specs) spec
  where spec.queue_name is not null
  on conflict do nothing;
  -- Ensure any locked jobs have their key cleared - in the case of locked
  -- existing job create a new job instead as it must have already started
  -- executing (i.e. it's world state is out of date, and the fact add_job
  -- has been called again implies there's new information that needs to be
  -- acted upon).
  update "kc_cron_queue"._private_jobs as jobs
  set
    key = null,
    attempts = jobs.max_attempts,
    updated_at = now()
  from unnest(specs) spec
  where spec.job_key is not null
  and jobs.key = spec.job_key
  and is_available is not true;

  -- WARNING: this count is not 100% accurate; 'on conflict' clause will cause it to be an overestimate
  perform pg_notify('jobs:insert', '{"r":' || random()::text || ',"count":' || array_length(specs, 1)::text || '}');

  -- TODO: is there a risk that a conflict could occur depending on the
  -- isolation level?
  return query insert into "kc_cron_queue"._private_jobs as jobs (
    job_queue_id,
    task_id,
    payload,
    run_at,
    max_attempts,
    key,
    priority,
    flags
  )
    select
      job_queues.id,
      tasks.id,
      coalesce(spec.payload, '{}'::json),
      coalesce(spec.run_at, now()),
      coalesce(spec.max_attempts, 25),
      spec.job_key,
      coalesce(spec.priority, 0),
      (
        select jsonb_object_agg(flag, true)
        from unnest(spec.flags) as item(flag)
      )
    from unnest(specs) spec
    inner join "kc_cron_queue"._private_tasks as tasks
    on tasks.identifier = spec.identifier
    left join "kc_cron_queue"._private_job_queues as job_queues
    on job_queues.queue_name = spec.queue_name
  on conflict (key) do update set
    job_queue_id = excluded.job_queue_id,
    task_id = excluded.task_id,
    payload =
      case
      when json_typeof(jobs.payload) = 'array' and json_typeof(excluded.payload) = 'array' then
        (jobs.payload::jsonb || excluded.payload::jsonb)::json
      else
        excluded.payload
      end,
    max_attempts = excluded.max_attempts,
    run_at = (case
      when job_key_preserve_run_at is true and jobs.attempts = 0 then jobs.run_at
      else excluded.run_at
    end),
    priority = excluded.priority,
    revision = jobs.revision + 1,
    flags = excluded.flags,
    -- always reset error/retry state
    attempts = 0,
    last_error = null,
    updated_at = now()
  where jobs.locked_at is null
  returning *;
end;
$$;

CREATE FUNCTION kc_cron_queue.complete_jobs(job_ids bigint[]) RETURNS SETOF kc_cron_queue._private_jobs
    LANGUAGE sql
    AS $$
  delete from "kc_cron_queue"._private_jobs as jobs
    where id = any(job_ids)
    and (
      locked_at is null
    or
      locked_at < now() - interval '4 hours'
    )
    returning *;
$$;

CREATE FUNCTION kc_cron_queue.force_unlock_workers(worker_ids text[]) RETURNS void
    LANGUAGE sql
    AS $$
update "kc_cron_queue"._private_jobs as jobs
set locked_at = null, locked_by = null
where locked_by = any(worker_ids);
update "kc_cron_queue"._private_job_queues as job_queues
set locked_at = null, locked_by = null
where locked_by = any(worker_ids);
$$;

CREATE FUNCTION kc_cron_queue.permanently_fail_jobs(job_ids bigint[], error_message text DEFAULT NULL::text) RETURNS SETOF kc_cron_queue._private_jobs
    LANGUAGE sql
    AS $$
  update "kc_cron_queue"._private_jobs as jobs
    set
      last_error = coalesce(error_message, 'Manually marked as failed'),
      attempts = max_attempts,
      updated_at = now()
    where id = any(job_ids)
    and (
      locked_at is null
    or
      locked_at < NOW() - interval '4 hours'
    )
    returning *;
$$;

CREATE FUNCTION kc_cron_queue.remove_job(job_key text) RETURNS kc_cron_queue._private_jobs
    LANGUAGE plpgsql STRICT
    AS $$
declare
  v_job "kc_cron_queue"._private_jobs;
begin
  -- Delete job if not locked
  delete from "kc_cron_queue"._private_jobs as jobs
    where key = job_key
    and (
      locked_at is null
    or
      locked_at < NOW() - interval '4 hours'
    )
  returning * into v_job;
  if not (v_job is null) then
    perform pg_notify('jobs:insert', '{"r":' || random()::text || ',"count":-1}');
    return v_job;
  end if;
  -- Otherwise prevent job from retrying, and clear the key
  update "kc_cron_queue"._private_jobs as jobs
  set
    key = null,
    attempts = jobs.max_attempts,
    updated_at = now()
  where key = job_key
  returning * into v_job;
  return v_job;
end;
$$;

CREATE FUNCTION kc_cron_queue.reschedule_jobs(job_ids bigint[], run_at timestamp with time zone DEFAULT NULL::timestamp with time zone, priority integer DEFAULT NULL::integer, attempts integer DEFAULT NULL::integer, max_attempts integer DEFAULT NULL::integer) RETURNS SETOF kc_cron_queue._private_jobs
    LANGUAGE sql
    AS $$
  update "kc_cron_queue"._private_jobs as jobs
    set
      run_at = coalesce(reschedule_jobs.run_at, jobs.run_at),
      priority = coalesce(reschedule_jobs.priority::smallint, jobs.priority),
      attempts = coalesce(reschedule_jobs.attempts::smallint, jobs.attempts),
      max_attempts = coalesce(reschedule_jobs.max_attempts::smallint, jobs.max_attempts),
      updated_at = now()
    where id = any(job_ids)
    and (
      locked_at is null
    or
      locked_at < NOW() - interval '4 hours'
    )
    returning *;
$$;

CREATE TABLE kc_cron.jobs (
    id bigint NOT NULL,
    name text,
    func text NOT NULL,
    args json NOT NULL,
    signature bytea NOT NULL,
    start_time timestamp(3) with time zone NOT NULL,
    end_time timestamp(3) with time zone,
    step json,
    rules json NOT NULL,
    next_run_time timestamp(3) with time zone,
    last_due timestamp(3) with time zone,
    waiting json,
    edition integer DEFAULT 1 NOT NULL,
    dropped_at timestamp(3) with time zone
);

ALTER TABLE kc_cron.jobs ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME kc_cron.jobs_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE kc_cron.runs (
    job_id bigint NOT NULL,
    expected_start_time timestamp(3) with time zone NOT NULL,
    manual text NOT NULL,
    attempt integer DEFAULT 1 NOT NULL,
    worker text,
    cancelled boolean DEFAULT false NOT NULL
)
WITH (fillfactor='40');

CREATE TABLE kc_cron.schema_version (
    version integer NOT NULL
);

CREATE TABLE kc_cron.status (
    seq bigint NOT NULL,
    job_id bigint NOT NULL,
    func text NOT NULL,
    expected_start_time timestamp(3) with time zone NOT NULL,
    start_time timestamp(3) with time zone NOT NULL,
    run_time double precision NOT NULL,
    success boolean NOT NULL,
    result json,
    attempt integer NOT NULL,
    skipped text,
    skipped_through timestamp(3) with time zone
);

ALTER TABLE kc_cron.status ALTER COLUMN seq ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME kc_cron.status_seq_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE kc_cron.workers (
    id text NOT NULL,
    expires_at timestamp with time zone NOT NULL
);

CREATE TABLE kc_cron_queue._private_job_queues (
    id integer NOT NULL,
    queue_name text NOT NULL,
    locked_at timestamp with time zone,
    locked_by text,
    is_available boolean GENERATED ALWAYS AS ((locked_at IS NULL)) STORED NOT NULL,
    CONSTRAINT job_queues_queue_name_check CHECK ((length(queue_name) <= 128))
);

CREATE TABLE kc_cron_queue._private_known_crontabs (
    identifier text NOT NULL,
    known_since timestamp with time zone NOT NULL,
    last_execution timestamp with time zone
);

CREATE TABLE kc_cron_queue._private_tasks (
    id integer NOT NULL,
    identifier text NOT NULL,
    CONSTRAINT tasks_identifier_check CHECK ((length(identifier) <= 128))
);

ALTER TABLE kc_cron_queue._private_job_queues ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME kc_cron_queue.job_queues_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE VIEW kc_cron_queue.jobs AS
 SELECT jobs.id,
    job_queues.queue_name,
    tasks.identifier AS task_identifier,
    jobs.priority,
    jobs.run_at,
    jobs.attempts,
    jobs.max_attempts,
    jobs.last_error,
    jobs.created_at,
    jobs.updated_at,
    jobs.key,
    jobs.locked_at,
    jobs.locked_by,
    jobs.revision,
    jobs.flags
   FROM ((kc_cron_queue._private_jobs jobs
     JOIN kc_cron_queue._private_tasks tasks ON ((tasks.id = jobs.task_id)))
     LEFT JOIN kc_cron_queue._private_job_queues job_queues ON ((job_queues.id = jobs.job_queue_id)));

ALTER TABLE kc_cron_queue._private_jobs ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME kc_cron_queue.jobs_id_seq1
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE kc_cron_queue.migrations (
    id integer NOT NULL,
    ts timestamp with time zone DEFAULT now() NOT NULL,
    breaking boolean DEFAULT false NOT NULL
);

ALTER TABLE kc_cron_queue._private_tasks ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME kc_cron_queue.tasks_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
    CYCLE
);

INSERT INTO kc_cron.jobs OVERRIDING SYSTEM VALUE VALUES (1, '.cron.cleanStatus', '.cron.cleanStatus', '[]', '\x35beb960415400122989696c10c808bd067c15f11df2ce99aa56e994edd1d17a', '2026-03-02 16:00:00+00', NULL, NULL, '{"name":".cron.cleanStatus","cron":"0 0 * * *"}', '2026-03-03 00:00:00+00', NULL, NULL, 1, NULL);
INSERT INTO kc_cron.jobs OVERRIDING SYSTEM VALUE VALUES (2, 'load', '.hdb.refresh', '[]', '\x38007943077ebc856023a870700d49df9d15ff3f2ca4bfbf2d4f83855c360dbe', '2026-03-02 16:00:00+00', NULL, NULL, '{"name":"load","declaredStart":1772467200000}', NULL, '2026-03-02 16:00:00+00', NULL, 1, '2026-03-02 16:00:28+00');
INSERT INTO kc_cron.jobs OVERRIDING SYSTEM VALUE VALUES (3, 'close', '.eod.close', '["XLON",{"late":true}]', '\x498d7d6aec164257d502b78a681b3d7ff0017edc7d52a34f2c05309ffaca38e4', '2026-03-02 16:00:00+00', NULL, NULL, '{"name":"close","revision":2,"cron":"35 16 * * 1-5","timezone":"Europe/London","except":["2026-03-03"],"timeout":60000,"attempts":3,"backoff":5000}', '2026-03-02 16:35:00+00', NULL, NULL, 1, NULL);
INSERT INTO kc_cron.jobs OVERRIDING SYSTEM VALUE VALUES (5, NULL, '.hdb.check', '[]', '\xcc4fe64f7a7d518da29f3f6cebe881dc5bf4873d194cdfdf66a2070f0083145d', '2026-03-02 16:00:20+00', NULL, NULL, '{}', NULL, '2026-03-02 16:00:20+00', NULL, 1, NULL);
INSERT INTO kc_cron.jobs OVERRIDING SYSTEM VALUE VALUES (4, NULL, '.hdb.refresh', '[]', '\x38007943077ebc856023a870700d49df9d15ff3f2ca4bfbf2d4f83855c360dbe', '2026-03-02 16:00:05+00', NULL, '10000', '{}', '2026-03-02 16:00:35+00', '2026-03-02 16:00:25+00', NULL, 1, NULL);
INSERT INTO kc_cron.jobs OVERRIDING SYSTEM VALUE VALUES (7, NULL, '.feed.replay', '[]', '\x85f47dfce10529dac38a4332c9d6e86029f9743a6a825a58a42faacb0f8dbf65', '2026-03-02 16:00:27+00', '2026-03-02 16:00:28+00', '1000', '{"overlap":"queue","missed":"all"}', NULL, '2026-03-02 16:00:28+00', '[{"time":1772467228000}]', 1, NULL);
INSERT INTO kc_cron.jobs OVERRIDING SYSTEM VALUE VALUES (6, NULL, '.hdb.refresh', '["all"]', '\xbcba28addd061542f899b2eb6b8fa9244de13dadd5780f00e94288b250063ff5', '2026-03-31 00:00:00+00', '2026-12-31 00:00:00+00', '{"months":1}', '{}', '2026-03-31 00:00:00+00', NULL, NULL, 1, NULL);

INSERT INTO kc_cron.runs VALUES (7, '2026-03-02 16:00:27+00', '', 1, 'pool-71a7df6eae3013a5fd', false);
INSERT INTO kc_cron.runs VALUES (6, '2026-03-02 16:00:28+00', '5755a5f1-3e21-4adf-afa1-650fdc807471', 1, NULL, false);

INSERT INTO kc_cron.schema_version VALUES (1);

INSERT INTO kc_cron.status OVERRIDING SYSTEM VALUE VALUES (2, 4, '.hdb.refresh', '2026-03-02 16:00:05+00', '2026-03-02 16:00:20+00', 0, false, 'null', 0, 'missed', NULL);
INSERT INTO kc_cron.status OVERRIDING SYSTEM VALUE VALUES (3, 4, '.hdb.refresh', '2026-03-02 16:00:15+00', '2026-03-02 16:00:20+00', 0, true, '{"partitions":250}', 1, NULL, NULL);
INSERT INTO kc_cron.status OVERRIDING SYSTEM VALUE VALUES (4, 5, '.hdb.check', '2026-03-02 16:00:20+00', '2026-03-02 16:00:20+00', 0, false, '{"errorMsg":"trade has no sym column"}', 1, NULL, NULL);
INSERT INTO kc_cron.status OVERRIDING SYSTEM VALUE VALUES (5, 4, '.hdb.refresh', '2026-03-02 16:00:25+00', '2026-03-02 16:00:25+00', 0, true, '{"partitions":250}', 1, NULL, NULL);

INSERT INTO kc_cron.workers VALUES ('pool-71a7df6eae3013a5fd', '2026-03-02 16:00:38+00');

INSERT INTO kc_cron_queue._private_jobs OVERRIDING SYSTEM VALUE VALUES (5, NULL, 1, '{"job":7,"time":1772467227000,"manual":"","attempt":1}', 0, '2026-03-02 16:00:27+00', 1, 32767, NULL, '2026-03-02 16:00:28+00', '2026-03-02 16:00:28+00', NULL, '2026-03-02 16:00:28+00', 'pool-71a7df6eae3013a5fd', 0, NULL, DEFAULT);
INSERT INTO kc_cron_queue._private_jobs OVERRIDING SYSTEM VALUE VALUES (6, NULL, 1, '{"job":6,"time":1772467228000,"manual":"5755a5f1-3e21-4adf-afa1-650fdc807471","attempt":1}', 0, '2026-03-02 16:00:28+00', 0, 32767, NULL, '2026-03-02 16:00:28+00', '2026-03-02 16:00:28+00', NULL, NULL, NULL, 0, NULL, DEFAULT);

INSERT INTO kc_cron_queue._private_tasks OVERRIDING SYSTEM VALUE VALUES (1, 'run');

INSERT INTO kc_cron_queue.migrations VALUES (1, '2026-03-02 16:00:28+00', true);
INSERT INTO kc_cron_queue.migrations VALUES (2, '2026-03-02 16:00:28+00', false);
INSERT INTO kc_cron_queue.migrations VALUES (3, '2026-03-02 16:00:28+00', true);
INSERT INTO kc_cron_queue.migrations VALUES (4, '2026-03-02 16:00:28+00', false);
INSERT INTO kc_cron_queue.migrations VALUES (5, '2026-03-02 16:00:28+00', false);
INSERT INTO kc_cron_queue.migrations VALUES (6, '2026-03-02 16:00:28+00', false);
INSERT INTO kc_cron_queue.migrations VALUES (7, '2026-03-02 16:00:28+00', false);
INSERT INTO kc_cron_queue.migrations VALUES (8, '2026-03-02 16:00:28+00', false);
INSERT INTO kc_cron_queue.migrations VALUES (9, '2026-03-02 16:00:28+00', false);
INSERT INTO kc_cron_queue.migrations VALUES (10, '2026-03-02 16:00:28+00', false);
INSERT INTO kc_cron_queue.migrations VALUES (11, '2026-03-02 16:00:28+00', true);
INSERT INTO kc_cron_queue.migrations VALUES (12, '2026-03-02 16:00:28+00', false);
INSERT INTO kc_cron_queue.migrations VALUES (13, '2026-03-02 16:00:28+00', true);
INSERT INTO kc_cron_queue.migrations VALUES (14, '2026-03-02 16:00:28+00', true);
INSERT INTO kc_cron_queue.migrations VALUES (15, '2026-03-02 16:00:28+00', false);
INSERT INTO kc_cron_queue.migrations VALUES (16, '2026-03-02 16:00:28+00', true);
INSERT INTO kc_cron_queue.migrations VALUES (17, '2026-03-02 16:00:28+00', false);
INSERT INTO kc_cron_queue.migrations VALUES (18, '2026-03-02 16:00:28+00', false);
INSERT INTO kc_cron_queue.migrations VALUES (19, '2026-03-02 16:00:28+00', true);

SELECT pg_catalog.setval('kc_cron.jobs_id_seq', 7, true);

SELECT pg_catalog.setval('kc_cron.status_seq_seq', 5, true);

SELECT pg_catalog.setval('kc_cron_queue.job_queues_id_seq', 1, false);

SELECT pg_catalog.setval('kc_cron_queue.jobs_id_seq1', 6, true);

SELECT pg_catalog.setval('kc_cron_queue.tasks_id_seq', 6, true);

ALTER TABLE ONLY kc_cron.jobs
    ADD CONSTRAINT jobs_pkey PRIMARY KEY (id);

ALTER TABLE ONLY kc_cron.runs
    ADD CONSTRAINT runs_pkey PRIMARY KEY (job_id, expected_start_time, manual);

ALTER TABLE ONLY kc_cron.status
    ADD CONSTRAINT status_pkey PRIMARY KEY (seq);

ALTER TABLE ONLY kc_cron.workers
    ADD CONSTRAINT workers_pkey PRIMARY KEY (id);

ALTER TABLE ONLY kc_cron_queue._private_job_queues
    ADD CONSTRAINT job_queues_pkey1 PRIMARY KEY (id);

ALTER TABLE ONLY kc_cron_queue._private_job_queues
    ADD CONSTRAINT job_queues_queue_name_key UNIQUE (queue_name);

ALTER TABLE ONLY kc_cron_queue._private_jobs
    ADD CONSTRAINT jobs_key_key1 UNIQUE (key);

ALTER TABLE ONLY kc_cron_queue._private_jobs
    ADD CONSTRAINT jobs_pkey1 PRIMARY KEY (id);

ALTER TABLE ONLY kc_cron_queue._private_known_crontabs
    ADD CONSTRAINT known_crontabs_pkey PRIMARY KEY (identifier);

ALTER TABLE ONLY kc_cron_queue.migrations
    ADD CONSTRAINT migrations_pkey PRIMARY KEY (id);

ALTER TABLE ONLY kc_cron_queue._private_tasks
    ADD CONSTRAINT tasks_identifier_key UNIQUE (identifier);

ALTER TABLE ONLY kc_cron_queue._private_tasks
    ADD CONSTRAINT tasks_pkey PRIMARY KEY (id);

CREATE UNIQUE INDEX jobs_name_idx ON kc_cron.jobs USING btree (name) WHERE (name IS NOT NULL);

CREATE INDEX jobs_next_run_time_idx ON kc_cron.jobs USING btree (next_run_time) WHERE (next_run_time IS NOT NULL);

CREATE INDEX jobs_signature_idx ON kc_cron.jobs USING btree (signature) WHERE (next_run_time IS NOT NULL);

CREATE INDEX jobs_waiting_idx ON kc_cron.jobs USING btree (id) WHERE (waiting IS NOT NULL);

CREATE INDEX jobs_main_index ON kc_cron_queue._private_jobs USING btree (priority, run_at) INCLUDE (id, task_id, job_queue_id) WHERE (is_available = true);

CREATE INDEX jobs_no_queue_index ON kc_cron_queue._private_jobs USING btree (priority, run_at) INCLUDE (id, task_id) WHERE ((is_available = true) AND (job_queue_id IS NULL));

ALTER TABLE kc_cron_queue._private_job_queues ENABLE ROW LEVEL SECURITY;

ALTER TABLE kc_cron_queue._private_jobs ENABLE ROW LEVEL SECURITY;

ALTER TABLE kc_cron_queue._private_known_crontabs ENABLE ROW LEVEL SECURITY;

ALTER TABLE kc_cron_queue._private_tasks ENABLE ROW LEVEL SECURITY;
