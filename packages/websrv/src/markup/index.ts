export { contentTypes } from "./content-types.js";
export { link, page, table, tag, type Attributes } from "./elements.js";
export { escapeHtml, escapeUrl, html, raw, unescapeUrl, type Html } from "./html.js";
