-- Run after schema-1.sql and schema-2.sql, this gives schema version 3. One job has been renamed, one belongs to a
-- library, and an instance that has since died declares both. Every later release must open it.

ALTER TABLE kc_cron.jobs
    ADD COLUMN former_name text,
    ADD COLUMN failing boolean DEFAULT false NOT NULL,
    ADD COLUMN declared boolean DEFAULT false NOT NULL;

CREATE INDEX jobs_former_name_idx ON kc_cron.jobs USING btree (former_name) WHERE former_name IS NOT NULL;

CREATE INDEX jobs_declared_idx ON kc_cron.jobs USING btree (id) WHERE declared;

CREATE TABLE kc_cron.instances (id text PRIMARY KEY, working boolean NOT NULL, expires_at timestamp with time zone NOT NULL);

CREATE TABLE kc_cron.declarations (
    job_id bigint NOT NULL,
    instance text NOT NULL REFERENCES kc_cron.instances ON DELETE CASCADE,
    PRIMARY KEY (job_id, instance)
);

UPDATE kc_cron.jobs SET declared = true WHERE id IN (2, 3, 4);

UPDATE kc_cron.jobs SET failing = true WHERE id = 5;

UPDATE kc_cron.jobs SET name = 'eod', former_name = 'close', paused = false,
    rules = (rules::jsonb || '{"name": "eod", "formerly": "close"}')::json WHERE id = 3;

INSERT INTO kc_cron.instances VALUES ('0b0f6f0e-5d0c-4c57-9a4e-3f1d2c7b8a90', true, '2026-03-02 16:00:38+00');

INSERT INTO kc_cron.declarations VALUES (3, '0b0f6f0e-5d0c-4c57-9a4e-3f1d2c7b8a90'), (4, '0b0f6f0e-5d0c-4c57-9a4e-3f1d2c7b8a90');

UPDATE kc_cron.schema_version SET version = 3;
