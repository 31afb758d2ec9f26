import { useState } from "preact/hooks";
import { call, send, withQuery } from "../api.js";
import { formatCount } from "../format.js";
import { onSubmit, useAction, useLoad } from "../hooks.js";
import { Picker } from "../parts/picker.js";
import { Await, Badge, Empty, Outcome } from "../parts/states.js";

const maxCharactersShown = 50_000;

interface Endpoint {
  url: string;
  method: string;
  description: string | null;
  parameters: string[];
}

interface Reply {
  request: string;
  status: number;
  milliseconds: number;
  text: string;
}

/** Indents without parsing, which would round longs. */
function indentJson(json: string): string {
  let depth = 0;
  const newLine = () => `\n${"  ".repeat(depth)}`;
  return json.replace(/"(?:[^"\\]|\\.)*"|\{\}|\[\]|[{}[\],:]/g, (token) => {
    if (token === "{" || token === "[") depth++;
    if (token === "}" || token === "]") depth--;
    if (token === "{" || token === "[" || token === ",") return token + newLine();
    if (token === "}" || token === "]") return newLine() + token;
    return token === ":" ? ": " : token;
  });
}

async function tryEndpoint({ url, method }: Endpoint, values: Record<string, string>): Promise<Reply> {
  const target = method === "GET" ? withQuery(url, values) : url;
  const start = performance.now();
  const response = await send(method, target, method === "GET" ? undefined : values);
  const body = await response.text();
  const milliseconds = Math.round(performance.now() - start);
  const shown = body.slice(0, maxCharactersShown);
  const text = response.headers.get("content-type")?.includes("json") ? indentJson(shown) : shown;
  const rest = body === shown ? "" : `\n… and ${formatCount(body.length - shown.length)} more characters`;
  return { request: `${method} /${target}`, status: response.status, milliseconds, text: text + rest };
}

function EndpointForm({ endpoint }: { endpoint: Endpoint }) {
  const [reply, setReply] = useState<Reply>();
  const action = useAction();
  const submit = onSubmit((field) => {
    const values = endpoint.parameters.map((name) => [name, field(name)] as const).filter(([, value]) => value !== "");
    action.run(async () => setReply(await tryEndpoint(endpoint, Object.fromEntries(values))));
  });
  return (
    <div class="stack">
      <form class="card" onSubmit={submit}>
        <h2>
          <Badge>{endpoint.method}</Badge> /{endpoint.url}
        </h2>
        <p class="about">{endpoint.description}</p>
        <div class="fields">
          {endpoint.parameters.map((name) => (
            <label>
              {name} <input name={name} />
            </label>
          ))}
          <button class="primary">Send</button>
        </div>
        <Outcome of={action} />
      </form>
      {reply && (
        <section class="card" aria-label="Reply">
          <div class="bar" role="status">
            <Badge tone={reply.status < 400 ? "good" : "bad"}>{reply.status}</Badge>
            <code class="grow">{reply.request}</code>
            <small>{reply.milliseconds} ms</small>
          </div>
          <pre tabIndex={0}>{reply.text}</pre>
        </section>
      )}
    </div>
  );
}

export function EndpointsPage() {
  const endpoints = useLoad(() => call<Endpoint[]>("console/v1/endpoints"), []);
  return (
    <Await loaded={endpoints}>
      {(items) => (
        <Picker
          label="Endpoints"
          items={items}
          idOf={({ url }) => url}
          initial="api/hdb/v1/rows"
          describe={({ url, method }) => [url.replace(/^api\//, ""), method]}
          empty={<Empty title="No endpoints" />}
          isWide
        >
          {(endpoint) => <EndpointForm endpoint={endpoint} />}
        </Picker>
      )}
    </Await>
  );
}
