-- Run after schema-1.sql, this gives schema version 2 with one job paused. Every later release must open it.

ALTER TABLE kc_cron.jobs ADD COLUMN paused boolean DEFAULT false NOT NULL;

DROP INDEX IF EXISTS kc_cron.jobs_next_run_time_idx;

CREATE INDEX jobs_due_idx ON kc_cron.jobs USING btree (next_run_time) WHERE next_run_time IS NOT NULL AND NOT paused;

UPDATE kc_cron.jobs SET paused = true WHERE name = 'close';

UPDATE kc_cron.schema_version SET version = 2;
