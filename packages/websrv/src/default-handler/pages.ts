import { contentTypes } from "../markup/content-types.js";
import { link, page, table, tag } from "../markup/elements.js";
import { escapeUrl, type Html } from "../markup/html.js";
import { isTabular, toText } from "../text.js";
import { evaluate } from "./evaluate.js";
import { parseExpression } from "./parse.js";
import { countOf, snapshot } from "./snapshot.js";
import type { Variables } from "./variables.js";

export interface Answer {
  contentType: string;
  body: string;
}

/** Rows or items shown of each variable on the front page, and of a result on its own. */
const PREVIEW_ITEMS = 10;
const RESULT_ITEMS = 1_000;

function show(value: unknown, maxItems: number): Html[] {
  const plain = snapshot(value, maxItems);
  const shown = isTabular(plain) ? table(plain as object[]) : tag("pre", toText(plain ?? "null"));
  const count = countOf(value) ?? 0;
  return count > maxItems && typeof plain === "object"
    ? [shown, tag("p", `The first ${maxItems} of ${count}`)]
    : [shown];
}

const toAnswer = (document: Html): Answer => ({ contentType: contentTypes.html, body: document.toString() });

export function variablesPage(variables: Variables): Answer {
  const sections = variables.list().map(([reference, value]) => {
    return [tag("h2", link(`?${escapeUrl(reference)}`, reference)), show(value, PREVIEW_ITEMS)];
  });
  const content = sections.length > 0 ? sections : tag("p", "There are no variables that may be inspected.");
  return toAnswer(page("Variables", tag("h1", "Variables"), content));
}

/** A page for a table, and plain text for anything else, so that `curl` gets just the answer. */
export function resultPage(variables: Variables, source: string): Answer {
  const value = evaluate(parseExpression(source), variables);
  const plain = snapshot(value, RESULT_ITEMS);
  if (isTabular(plain)) return toAnswer(page(source, tag("h1", source), show(value, RESULT_ITEMS)));
  const count = typeof plain === "object" ? (countOf(value) ?? 0) : 0;
  const note = count > RESULT_ITEMS ? `\nThe first ${RESULT_ITEMS} of ${count}` : "";
  return { contentType: contentTypes.txt, body: toText(plain ?? "null") + note };
}
