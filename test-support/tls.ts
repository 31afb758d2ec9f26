import { generate } from "selfsigned";

export interface Certificate {
  key: string;
  /** Self-signed, so it is also the CA to trust. */
  cert: string;
}

/** A new certificate for `localhost`, 127.0.0.1 and any other names, good for a server or a client. */
export async function createCertificate(...otherNames: string[]): Promise<Certificate> {
  const names = ["localhost", ...otherNames].map((value) => ({ type: 2 as const, value }));
  const pems = await generate([{ name: "commonName", value: "localhost" }], {
    keyType: "ec",
    algorithm: "sha256",
    extensions: [
      { name: "basicConstraints", cA: true },
      { name: "subjectAltName", altNames: [...names, { type: 7, ip: "127.0.0.1" }] },
    ],
  });
  return { key: pems.private, cert: pems.cert };
}
