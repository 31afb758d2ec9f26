import { reasonIn } from "../api.js";
import { session } from "../session.js";
import type { Selection } from "./selection.js";

/**
 * Posts a form, so that the browser itself streams the reply to disk and the token travels in the body. A download
 * does not load the form's frame, so the promise settles only if the server refuses.
 */
export function download(selection: Selection, format: "csv" | "arrow"): Promise<void> {
  const frame = Object.assign(document.createElement("iframe"), { name: `download-${Math.random()}`, hidden: true });
  const form = Object.assign(document.createElement("form"), { method: "POST", target: frame.name, hidden: true });
  form.action = `download/export.${format}`;
  const fields = { ...selection, where: JSON.stringify(selection.where), access_token: session.token() };
  for (const [name, value] of Object.entries(fields)) {
    if (value) form.append(Object.assign(document.createElement("input"), { type: "hidden", name, value }));
  }
  document.body.append(frame, form);
  form.submit();
  form.remove();
  return new Promise((_, reject) => {
    frame.addEventListener("load", () => {
      if (frame.contentDocument?.URL === "about:blank") return;
      const reply = frame.contentDocument?.querySelector("pre")?.textContent;
      frame.remove();
      if (reply?.includes('"statusCode":401')) session.end(reasonIn(reply));
      reject(new Error(`Nothing was saved: ${reply ? reasonIn(reply) : "the server did not answer"}`));
    });
  });
}

const quoted = (text: string) => `'${text.replaceAll("'", `'\\''`)}'`;

/** The command names a variable, so that pasting it into a chat does not give the token away. */
export async function copyAsCurl(selection: Selection): Promise<string> {
  const url = new URL("api/hdb/v1/export.csv", location.href).href;
  const bearer = session.token() ? ' --oauth2-bearer "$TOKEN"' : "";
  const command = `curl -fOJ${bearer} ${quoted(url)} --json ${quoted(JSON.stringify(selection))}`;
  try {
    await navigator.clipboard.writeText(command);
    return `Copied: ${command}`;
  } catch {
    return `Copy this: ${command}`;
  }
}
