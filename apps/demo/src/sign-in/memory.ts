import type { Adapter, AdapterPayload } from "oidc-provider";

const MAX_RECORDS = 10_000;

/** The newest records of one kind: codes, consents or sign-ins under way. */
export function inMemory(kind: string): Adapter {
  const records = new Map<string, AdapterPayload>();
  return {
    async upsert(id, payload) {
      // With no session to resume, each sign-in may pick another account.
      if (kind !== "Session") records.set(id, payload);
      if (records.size > MAX_RECORDS) records.delete(records.keys().next().value!);
    },
    find: async (id) => records.get(id),
    findByUid: async () => undefined,
    findByUserCode: async () => undefined,
    consume: async (id) => void Object.assign(records.get(id) ?? {}, { consumed: Math.floor(Date.now() / 1000) }),
    destroy: async (id) => void records.delete(id),
    async revokeByGrantId(grantId) {
      for (const [id, record] of records) if (record.grantId === grantId) records.delete(id);
    },
  };
}
