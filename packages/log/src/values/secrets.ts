// What counts as a secret: the value of a key with a telling name, or text of a telling form.

const SECRET_NAME = new RegExp(
  [
    "pass[_-]?(?:word|wd|phrase)",
    "(?:secrets?|token|authori[sz]ation|cookies?|credentials?|signature|client_?assertion|code_?verifier)$",
    "(?:access|refresh|api|auth)[_ -]?tokens$",
    "(?:api|access|secret|private|account|shared|signing|encryption|subscription|master)[_ -]?keys?$",
  ].join("|"),
  "i",
);
/** These count only as the last word of a name, so that `bypass` and `oauth` show. */
const SECRET_WORD = /(?:^|[^a-zA-Z])(?:pass|pwd|auth|jwt|PASS|PWD|AUTH|JWT)$|(?:Pass|Pwd|Auth|Jwt|JWT)$/;

const spelling = (name: string) => name.toLowerCase().replace(/[\s_-]/g, "");

/** A dotted path, which pino's users will try, stands for its last key. */
const spellings = (names: readonly string[]) =>
  new Set(names.flatMap((name) => [name, name.slice(name.lastIndexOf(".") + 1)].map(spelling)).filter(Boolean));

/** Whether the value of a key is a secret. */
export type IsSecret = (key: string) => boolean;

export function secretKeys(redact: readonly string[] = [], reveal: readonly string[] = []): IsSecret {
  const [added, exempt] = [spellings(redact), spellings(reveal)];
  return (key) => {
    if (added.size > 0 && added.has(spelling(key))) return true;
    return (SECRET_NAME.test(key) || SECRET_WORD.test(key)) && !exempt.has(spelling(key));
  };
}

export type Span = [start: number, end: number];

/** Text with none of these spells out no secret. */
const SIGN_OF_SECRET = /[=:]|Bearer |Basic |bearer |eyJ|-----/;

/** A key before `=`, before `:` in JSON, or before `: ` where a header, a field or a line of YAML would begin. */
const KEY = /(?<![\w-](?<!\\[nrt]))(?<!\\(?=[nrt]))([\w-]{1,64})(?:=|\\{0,3}["'] ?: ?|: )/g;
const BEGINS_FIELD = /(?:^|[\n\r[{,]|\\n) *$/;
const VALUE = /(?:(?:Bearer|Basic|Token) )?(?:[^&\s#"']+|'(?=[\w%])|(?<=;) (?=[\w.-]{1,64}=))*/y;
const NUMBER = /-?[\d.]*/y;

/** In each of these the one group is the secret. */
const FORMS = [
  // A URL's host begins after its last `@`.
  /:\/\/[^\s/?#:@]*:([^\s/?#]+)@/dg,
  // A word after the scheme, as in "Bearer authentication", is no token.
  /\b(?:[Bb]earer|Basic) (?![A-Za-z][a-z-]*(?:[\s.,;:=)]|$)(?![\w=]))([\w.~+/-]{8,}=*)/dg,
  /(?<![\w-])(eyJ[\w-]{6,}\.[\w-]{6,}\.[\w.-]*)/dg,
  /-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----([^-]+)/dg,
  // Azure signs a URL with this parameter, but a short one is somebody's own.
  /[?&]sig=([\w%+/=]{32,})/dg,
];

export const maySpellSecret = (text: string): boolean => SIGN_OF_SECRET.test(text);

/** Where the text spells out a secret. */
export function secretsIn(text: string, isSecret: IsSecret): Span[] {
  const spans: Span[] = [];
  if (!maySpellSecret(text)) return spans;
  // `matchAll` would copy the pattern for each string. The search that finds nothing more resets `lastIndex`.
  for (let match; (match = KEY.exec(text));) {
    const span = isSecret(match[1]!) && valueAfter(match, text);
    if (!span || span[0] === span[1]) continue;
    spans.push(span);
    KEY.lastIndex = span[1];
  }
  for (const form of FORMS) for (let match; (match = form.exec(text));) spans.push(match.indices![1]!);
  return spans;
}

function valueAfter({ 0: found, 1: key, index }: RegExpExecArray, text: string): Span | undefined {
  const start = index + found.length;
  const separator = found.slice(key!.length);
  const [quote] = /^\\{0,3}["']/.exec(text.slice(start, start + 4)) ?? [];
  if (quote) {
    // The quote after `key=` may instead close a string that ends there.
    if (separator === "=" && /[\s,\]}]/.test(text.charAt(start + quote.length))) return undefined;
    return [start + quote.length, closingQuote(text, quote, start + quote.length)];
  }
  // In a sentence such as "Invalid token: expired", what follows is no secret.
  if (separator === ": " && (text[start] === "{" || !BEGINS_FIELD.test(text.slice(Math.max(0, index - 8), index)))) {
    return undefined;
  }
  const value = separator === "=" || separator === ": " ? VALUE : NUMBER;
  value.lastIndex = start;
  value.test(text);
  return [start, value.lastIndex];
}

/** A quote inside a string has more backslashes before it than the one that opened the string. */
function closingQuote(text: string, quote: string, from: number): number {
  const depth = quote.length - 1;
  for (let at = from, backslashes = 0; at < text.length; at++) {
    if (text[at] === quote[depth] && backslashes % (2 * depth + 2) === depth) return at - depth;
    backslashes = text[at] === "\\" ? backslashes + 1 : 0;
  }
  return text.length;
}
