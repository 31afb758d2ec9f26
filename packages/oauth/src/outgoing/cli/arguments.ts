import { parseArgs } from "node:util";
import { messageOf, rule } from "@kc/internal";
import { OAuthError } from "../../shared/errors.js";

export const USAGE = `Usage: kc-login [options] <file>

Signs in, and saves the tokens in a KDB.AI client file (YAML).

  --print-token         Print the file's token, renewed if need be, and never ask anyone to sign in
  --device              Sign in with a code on another device
  --no-browser          Print the sign-in URL without opening it
  --param <name=value>  A further authorization parameter; may be repeated
  --listen-host <host>  Where to listen for the browser, such as 0.0.0.0 in a container
  --ca <file>           Trust this CA (PEM) for the provider
  --allow-http          Allow plain HTTP to a provider on another machine
  --timeout <seconds>   How long to wait for the sign-in
  -h, --help            Show this text

These are saved in the file, which is created if need be:

  --token-url <url>     The provider's token endpoint
  --client-id <id>
  --scope <scopes>      Default: openid offline_access
  --auth-url <url>      Default: found by OpenID discovery
  --device-url <url>    Default: found by OpenID discovery
  --redirect-uri <url>  Default: http://localhost, on a free port
`;

const TEXT = { type: "string" } as const;
const FLAG = { type: "boolean" } as const;
const SAVED = {
  "token-url": TEXT,
  "client-id": TEXT,
  scope: TEXT,
  "auth-url": TEXT,
  "device-url": TEXT,
  "redirect-uri": TEXT,
};
const OPTIONS = {
  ...SAVED,
  ...{ "print-token": FLAG, device: FLAG, "no-browser": FLAG, "listen-host": TEXT, ca: TEXT, timeout: TEXT },
  "allow-http": FLAG,
  param: { type: "string", multiple: true },
  help: { type: "boolean", short: "h" },
} as const;

function mistake(problem: string): OAuthError {
  return new OAuthError("InvalidOptionException", `${problem.replace(/\.$/, "")}. See kc-login --help.`);
}

function parse(args: string[]) {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw mistake(messageOf(error).split(". ", 1)[0]!);
  }
}

export type Arguments = NonNullable<ReturnType<typeof readArguments>>;

/** Undefined when help is asked for. */
export function readArguments(args: string[]) {
  const { values, positionals } = parse(args);
  if (values.help) return undefined;
  const [path] = positionals;
  if (!path || positionals.length > 1) throw mistake("Name one configuration file");
  if (values.timeout !== undefined && !rule.duration(1).test(Number(values.timeout) * 1000))
    throw mistake("--timeout takes seconds");
  const parameters = (values.param ?? []).map((pair) => {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
    if (name === undefined) throw mistake("--param takes name=value");
    return [name, value] as const;
  });
  const given = (Object.keys(SAVED) as (keyof typeof SAVED)[]).filter((name) => values[name] !== undefined);
  if (values["print-token"] && given[0]) throw mistake(`--${given[0]} is for signing in, not for --print-token`);
  return {
    path,
    printToken: values["print-token"],
    device: values.device,
    noBrowser: values["no-browser"],
    listenHost: values["listen-host"],
    allowHttp: values["allow-http"],
    caFile: values.ca,
    timeout: values.timeout === undefined ? undefined : Number(values.timeout) * 1000,
    parameters: Object.fromEntries(parameters),
    settings: Object.fromEntries(given.map((name) => [name.replace("-", "_"), values[name]])),
  };
}
