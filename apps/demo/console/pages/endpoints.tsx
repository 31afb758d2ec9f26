import { useState } from "preact/hooks";
import { call, withQuery } from "../api.js";
import { onSubmit, useAction, useLoad } from "../hooks.js";
import { Picker } from "../parts/picker.js";
import { Await, Badge, Empty, Outcome, Waiting } from "../parts/states.js";
import { change, show, useRoute } from "../route.js";
import { tryEndpoint, type Reply } from "./try-endpoint.js";

interface Endpoint {
  url: string;
  methods: string[];
  /** The endings of the URL that choose a format. The first is the default. */
  formats: string[];
  description: string | null;
  parameters: string[];
}

/** With a JSON body, the parameters' boxes go into the query. Without one, they are a form for all but a GET. */
function requestOf({ url, parameters, formats }: Endpoint, method: string, field: (name: string) => string) {
  const inPath = url.match(/(?<=\/:)\w+/g) ?? ([] as string[]);
  const filled = url.replace(/\/:(\w+)/g, (_, name: string) => `/${encodeURIComponent(field(`.${name}`))}`);
  const path = field("format") === formats[0] ? filled : `${filled}.${field("format")}`;
  const given = parameters.filter((name) => field(`.${name}`) !== "" && !inPath.includes(name));
  const values = Object.fromEntries(given.map((name) => [name, field(`.${name}`)]));
  const body = field("body") || undefined;
  return method === "GET" || body
    ? { path: withQuery(path, values), body }
    : { path, body: new URLSearchParams(values) };
}

function EndpointForm({ endpoint }: { endpoint: Endpoint }) {
  const { url, methods, formats, parameters, description } = endpoint;
  const { values } = useRoute();
  const method = methods.find((each) => each === values.method) ?? methods[0]!;
  const [reply, setReply] = useState<Reply>();
  const action = useAction();
  const submit = onSubmit((field) => {
    const { path, body } = requestOf(endpoint, method, field);
    // What goes into a body may be secret, so only a GET's values are kept in the URL.
    const kept = method === "GET" ? parameters.map((name) => [`.${name}`, field(`.${name}`)] as const) : [];
    show({ endpoint: url, method, format: field("format"), ...Object.fromEntries(kept) }, true);
    setReply(undefined);
    action.run(async (signal) => setReply(await tryEndpoint(method, path, body, signal)));
  });
  return (
    <div class="stack">
      <form class="card stack" onSubmit={submit}>
        <h2>/{url}</h2>
        <small>{description}</small>
        <div class="fields">
          {parameters.map((name) => (
            <label>
              {name} <input name={`.${name}`} defaultValue={values[`.${name}`]} />
            </label>
          ))}
        </div>
        {method !== "GET" && (
          <label>
            JSON body <textarea name="body" rows={4} spellcheck={false} placeholder="{ }" />
          </label>
        )}
        <div class="fields">
          <label>
            Method
            <select value={method} onChange={(event) => change({ method: event.currentTarget.value }, true)}>
              {methods.map((each) => (
                <option>{each}</option>
              ))}
            </select>
          </label>
          <label>
            Format
            <select name="format" onChange={(event) => change({ format: event.currentTarget.value }, true)}>
              {formats.map((format) => (
                <option selected={format === values.format}>{format}</option>
              ))}
            </select>
          </label>
          <button class="primary">Send</button>
        </div>
        <Outcome of={action} />
      </form>
      {action.isBusy && <Waiting>Waiting for the answer…</Waiting>}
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
  const endpoints = useLoad((signal) => call<Endpoint[]>("console/v1/endpoints", undefined, signal));
  const { visit } = useRoute();
  return (
    <Await loaded={endpoints}>
      {(items) => (
        <Picker
          label="Endpoints"
          name="endpoint"
          items={items}
          idOf={({ url }) => url}
          initial="api/hdb/v1/rows"
          describe={({ url, methods }) => [url.replace(/^api\//, ""), methods.join(" ")]}
          empty={<Empty title="No endpoints" />}
          isWide
        >
          {(endpoint) => <EndpointForm key={visit} endpoint={endpoint} />}
        </Picker>
      )}
    </Await>
  );
}
