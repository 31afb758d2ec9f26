import { useState } from "preact/hooks";
import { reasonIn } from "../api.js";
import { useAction } from "../hooks.js";
import { session } from "../session.js";
import { Outcome } from "./states.js";

const FORMATS = { csv: "CSV", parquet: "Parquet", arrow: "Arrow" };

/**
 * Posts a form, so that the browser itself streams the reply to disk and the token travels in the body. A download
 * does not load the form's frame, so the promise settles only if the server refuses.
 */
function download(file: string, request: object): Promise<void> {
  const frame = Object.assign(document.createElement("iframe"), { name: `download-${Math.random()}`, hidden: true });
  const form = Object.assign(document.createElement("form"), { method: "POST", target: frame.name, hidden: true });
  form.action = `download/${file}`;
  for (const [name, given] of Object.entries<unknown>({ ...request, access_token: session.token() ?? undefined })) {
    const value = typeof given === "string" ? given : JSON.stringify(given);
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
      reject(new Error(`Nothing was saved: ${reply ? reasonIn(reply) : "the server did not answer"}`));
    });
  });
}

const quoted = (text: string) => `'${text.replaceAll("'", `'\\''`)}'`;

/** The command names a variable, so that pasting it into a chat does not give the token away. */
async function copyAsCurl(file: string, request: object): Promise<string> {
  const url = new URL(`api/hdb/v1/${file}`, location.href).href;
  const bearer = session.token() ? ' --oauth2-bearer "$TOKEN"' : "";
  const command = `curl -fOJ${bearer} ${quoted(url)} --json ${quoted(JSON.stringify(request))}`;
  try {
    await navigator.clipboard.writeText(command);
    return `Copied: ${command}`;
  } catch {
    return `Copy this: ${command}`;
  }
}

/** The ways to take a whole result away. `getRequest` is asked at the click, and waits for no count or page. */
export function Save({ endpoint, getRequest }: { endpoint: "export" | "sql"; getRequest: () => object }) {
  const { run, outcome } = useAction();
  const [shownFor, setShownFor] = useState<string>();
  function take(format: string, how: (file: string, request: object) => Promise<string | void>): void {
    // A tap on a button does not always leave the box that is being typed in, and leaving it is what applies it.
    if (document.activeElement instanceof HTMLInputElement) document.activeElement.blur();
    const request = getRequest();
    setShownFor(JSON.stringify(request));
    run(() => how(`${endpoint}.${format}`, request));
  }
  return (
    <>
      <div class="bar tight" title="Saves every row, in the order shown, with times in UTC">
        <span class="about">Save as</span>
        {Object.entries(FORMATS).map(([format, name]) => (
          <button aria-label={`Save as ${name}`} onClick={() => take(format, download)}>
            {name}
          </button>
        ))}
        <button onClick={() => take("csv", copyAsCurl)}>Copy as curl</button>
      </div>
      {outcome && shownFor === JSON.stringify(getRequest()) && <Outcome of={{ outcome }} />}
    </>
  );
}
