import { k } from "@kc/kdb";
import fc from "fast-check";
import { expect, test } from "vitest";
import { contentTypes, escapeHtml, escapeUrl, html, link, page, raw, table, tag, unescapeUrl } from "./index.js";

const nasty = `<a b="c" d='e'>&`;
const escaped = "&lt;a b=&quot;c&quot; d=&#39;e&#39;&gt;&amp;";

// prettier-ignore
test.each([
  [html`<p title="${nasty}">${nasty}</p>`, `<p title="${escaped}">${escaped}</p>`],
  [html`<ul>${[1, 2n].map((n) => html`<li>${n}</li>`)}${null}${raw("<br>")}</ul>`, "<ul><li>1</li><li>2</li><br></ul>"],
  [html`<p id=${"a onclick=b"} class=${"c"}>x = ${1}</p>`, '<p id="a onclick=b" class="c">x = 1</p>'],
  [html`<a href="${" JAVA\tscript:f()"}">`, '<a href="about:invalid">'],
  [html`<a href="${"/find"}?q=${"a:b"}">`, '<a href="/find?q=a:b">'],
  [tag("td", nasty), `<td>${escaped}</td>`],
  [tag("input", { value: nasty, disabled: true, hidden: false }), `<input value="${escaped}" disabled>`],
  [link("https://example.com/?a=1&b=2", "<b>"), '<a href="https://example.com/?a=1&amp;b=2">&lt;b&gt;</a>'],
  [link("data:text/html,x", "x"), '<a href="about:invalid">x</a>'],
])("%s", (markup, expected) => {
  expect(String(markup)).toBe(expected);
});

test("a name cannot carry markup", () => {
  expect(() => tag("p><script")).toThrow("name of a tag");
  expect(() => tag("p", { 'a="" onclick': 1 })).toThrow("name of a tag or attribute");
});

test("a table comes from rows, a kdb+ table or a keyed table", () => {
  const expected =
    "<table><thead><tr><th>&lt;k</th><th>v</th></tr></thead>" +
    "<tbody><tr><td>&lt;i&gt;</td><td>9007199254740993</td></tr><tr><td>b</td><td></td></tr></tbody></table>";
  const [keys, values] = [{ "<k": k.symbol(["<i>", "b"]) }, { v: k.long([9007199254740993n, null]) }];
  expect(String(table([{ "<k": "<i>", v: 9007199254740993n }, { "<k": "b" }]))).toBe(expected);
  expect(String(table(k.table({ ...keys, ...values })))).toBe(expected);
  expect(String(table(k.dictionary(k.table(keys), k.table(values))))).toBe(expected);
  expect(String(table([{ a: link("/x") }]))).toContain('<td><a href="/x">/x</a></td>');
  expect(() => table([1])).toThrow("array of plain objects");
});

test("a page escapes its title and its text", () => {
  const document = String(page(nasty, nasty, tag("hr")));
  expect(document).toMatch(/^<!doctype html><html/);
  expect(document).toContain(`<title>${escaped}</title>`);
  expect(document).toContain(`<body>${escaped}<hr></body>`);
  expect(contentTypes.html).toBe("text/html; charset=utf-8");
});

test("escaping leaves no markup, and a URL's can be undone", () => {
  const property = fc.property(fc.string({ unit: "binary" }), fc.string(), (any, ascii) => {
    expect(escapeHtml(ascii)).not.toMatch(/[<>"']|&(?!(amp|lt|gt|quot|#39);)/);
    expect(escapeUrl(any + ascii)).toMatch(/^[\w.~%-]*$/);
    expect(unescapeUrl(escapeUrl(any + ascii))).toBe(any + ascii);
  });
  fc.assert(property, { seed: 1 });
});

test("text is refused where it would be read as code, and a number or raw markup is not", () => {
  const makers = [
    (value) =>
      html`<script>
        run(${value});
      </script>`,
    (value) =>
      html`<style>
        a {
          width: ${value};
        }
      </style>`,
    (value) => html`<a onclick="run(${value})"></a>`,
    (value) => html`<a title="${"t"}" onclick="run(${1}, ${value})"></a>`,
    (value) => html`<iframe srcdoc=${value}></iframe>`,
    (value) => tag("script", {}, value),
    (value) => tag("a", { onClick: value }),
  ];
  for (const make of makers) {
    expect(() => make("alert(1)")).toThrow("Text cannot be made safe");
    for (const value of [7, raw("7")]) expect(String(make(value))).toContain("7");
  }
  expect(
    String(
      html`<script src="${"a.js"}"></script>
        <p data-on="${"b"}">${"c"}</p>`,
    ),
  ).toMatch(/a\.js.*"b">c</s);
});
