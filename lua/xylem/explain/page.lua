--- The page that html.lua fills in. It builds a branch of the tree only when that is opened, since a
--- schema can be recursive, and has thousands of elements.
return [==[
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>xylem</title>
<style>
@COLOURS@
* { box-sizing: border-box; }
body { margin: 0; height: 100vh; display: grid; grid-template: auto 1fr / minmax(16rem, 28%) 1fr;
  font: 14px/1.45 system-ui, sans-serif; color: var(--ink); background: var(--paper); }
header { grid-column: 1 / -1; padding: .6rem 1rem; border-bottom: 1px solid var(--line); }
h1 { display: inline; margin: 0 1rem 0 0; font-size: 1.1rem; }
h2 { margin: 0; font-size: 1.4rem; overflow-wrap: anywhere; }
h3 { margin: 1.6rem 0 .4rem; font-size: 1rem; }
nav { overflow: auto; padding: .7rem; background: var(--panel); border-right: 1px solid var(--line); }
main { overflow: auto; padding: 1.2rem 1.6rem; }
input { width: 100%; padding: .4rem .5rem; margin-bottom: .5rem; font: inherit; color: inherit;
  background: var(--paper); border: 1px solid var(--line); border-radius: 4px; }
a { color: var(--accent); text-decoration: none; }
a:hover { text-decoration: underline; }
a[aria-current] { font-weight: 700; }
nav ul { margin: 0; padding: 0; list-style: none; white-space: nowrap; }
nav ul ul { margin-left: .55rem; padding-left: .45rem; border-left: 1px solid var(--line); }
nav button { width: 1.2rem; padding: 0; border: 0; background: none; color: var(--soft); cursor: pointer; }
nav button:disabled { visibility: hidden; }
.soft, code { color: var(--soft); }
table { border-collapse: collapse; }
th { font-weight: 500; color: var(--soft); text-align: left; }
th, td { padding: .15rem 1.2rem .15rem 0; vertical-align: top; }
.number { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap; }
.bar { width: 9rem; height: .7rem; margin-top: .35rem; background: var(--panel); }
.bar div { height: 100%; background: var(--bar); }
.values { display: flex; flex-wrap: wrap; gap: 1rem 3rem; align-items: start; }
.value { max-width: 26rem; overflow-wrap: anywhere; }
.names { line-height: 1.7; overflow-wrap: anywhere; }
@media (max-width: 700px) { body { grid-template: auto 35vh 1fr / 100%; } }
</style>
</head>
<body>
<header><h1 id="title"></h1><span id="summary" class="soft"></span></header>
<nav>
<input id="search" type="search" aria-label="Search" placeholder="Search elements, attributes, values">
<ul id="results"></ul><ul id="tree"></ul>
<p><a href="#!relations">How values depend on each other</a></p>
<p><a href="#!unused">What the corpus never uses</a></p>
</nav>
<main id="detail"></main>
<script id="data" type="application/json">@DATA@</script>
<script>
"use strict";
const byId = id => document.getElementById(id);
const { title, remarks, model } = JSON.parse(byId("data").textContent);
const MOST_RESULTS = 200, LONGEST_VALUE = 160;
const types = new Map(model.elements.map(element => [element.type, element]));
const parents = new Map(model.elements.map(element => [element.type, []]));
for (const element of model.elements)
  for (const child of element.children) parents.get(child.type)?.push(element);

function make(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.flat().filter(child => child !== null && child !== undefined));
  return node;
}

const soft = text => make("span", { className: "soft" }, text);
const figure = n => n === undefined || n === null ? "infinite"
  : n.toLocaleString("en", n >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 });
const percent = p => p > 0 && p < 0.0005 ? "<0.1%" : p >= 0.9995 && p < 1 - 1e-9 ? ">99.9%"
  : (100 * p).toFixed(1).replace(/\.0$/, "") + "%";
const link = part => types.has(part.type)
  ? make("a", { href: "#" + encodeURIComponent(part.type) }, part.wildcard ? "(any)" : part.name) : part.name;
const numberCell = text => make("td", { className: "number" }, text);

function barCells(share, longest = 1) {
  const fill = make("div");
  fill.style.width = 100 * share / longest + "%";
  return [make("td", {}, make("div", { className: "bar" }, fill)), numberCell(percent(share))];
}

function table(headings, rows) {
  const heading = make("tr", {}, headings.map(text => make("th", {}, text)));
  return make("table", {}, heading, rows.map(cells => make("tr", {}, cells)));
}

function branch(part) {
  const children = types.get(part.type)?.children ?? [];
  const toggle = make("button", { disabled: !children.length, ariaLabel: "Children of " + part.name });
  const item = make("li", {}, toggle, link(part), " ", soft("×" + figure(part.expected)));
  const show = isOpen => {
    toggle.textContent = isOpen ? "▾" : "▸";
    toggle.ariaExpanded = isOpen;
    if (isOpen) item.append(make("ul", {}, children.map(branch)));
    else item.querySelector("ul")?.remove();
  };
  toggle.onclick = () => show(toggle.ariaExpanded !== "true");
  show(false);
  return item;
}

function partsTable(kind, parts, nameOf) {
  return table([kind, "present", "", "on average", "in the corpus"], parts.map(part => [
    make("td", {}, nameOf(part)), ...barCells(part.probability),
    numberCell(figure(part.expected)), numberCell(figure(part.count))]));
}

function valuesSection(name, leaf) {
  const values = leaf.values;
  if (!values) return [];
  const tallest = items => Math.max(...items.map(item => item.share));
  const shorten = text => text.length > LONGEST_VALUE ? text.slice(0, LONGEST_VALUE) + "…" : text;
  const edge = number => String(+number.toPrecision(6));
  const common = table(["commonest", "", ""], values.common.map(item => [
    make("td", { className: "value" }, shorten(item.value) || soft("(empty)")),
    ...barCells(item.share, tallest(values.common))]));
  const histogram = table([values.measure, "", ""], values.histogram.map(bin => [
    numberCell(bin.from === bin.to ? edge(bin.from) : edge(bin.from) + " to " + edge(bin.to)),
    ...barCells(bin.share, tallest(values.histogram))]));
  histogram.className = "histogram";
  const count = (values.complete ? "" : "at least ") + figure(values.distinct) + " distinct";
  return [make("h3", {}, name, " ", soft(leaf.datatype + ", " + count)),
    make("div", { className: "values" }, values.kind === "category" ? null : histogram, common)];
}

function relationsTable(relations) {
  const isCounted = relation => relation.xpath || relation.kind !== "depends";
  return table(["relation", "says that the value", "held"], relations.map(relation => [
    make("td", { className: "value" }, relation.id),
    make("td", { className: "names" }, relation.words, make("br"), make("code", {}, relation.xpath)),
    numberCell(isCounted(relation) ? `${figure(relation.held)} of ${figure(relation.of)}` : "")]));
}

const relationsPage = () => [make("h2", {}, "How values depend on each other"),
  model.relations.length ? relationsTable(model.relations) : make("p", {}, "The model has no relations.")];

function elementPage(element) {
  const within = parents.get(element.type).flatMap((parent, i) => [i ? ", " : " Found in ", link(parent)]);
  const { children, attributes, text } = element;
  const usual = element.expected ? `${figure(element.expected)} a document, ` : "";
  const localName = name => name.replace(/^.*[:}]/, "");
  const relations = model.relations.filter(
    own => localName(own.leaf.split("/")[1]) === localName(element.name));
  return [
    make("h2", {}, "<" + element.name + ">"),
    make("p", {}, usual + `${figure(element.count)} in the corpus.`, within),
    children.length ? [make("h3", {}, "Children"), partsTable("element", children, link)] : null,
    attributes.length ? [make("h3", {}, "Attributes"), partsTable("name", attributes, a => a.name)] : null,
    text ? valuesSection("Text", text) : null,
    attributes.flatMap(attribute => valuesSection("@" + attribute.name, attribute)),
    relations.length ? [make("h3", {}, "Relations"), relationsTable(relations)] : null,
  ];
}

function unusedPage() {
  const headings = { elements: "Elements", children: "Children of an element", attributes: "Attributes" };
  return [make("h2", {}, "What the corpus never uses"), Object.entries(headings).flatMap(([key, heading]) => [
    make("h3", {}, heading, " ", soft(figure(model.unused[key].length))),
    make("div", { className: "names" }, model.unused[key].join(", ") || "None.")])];
}

function showPage() {
  const type = decodeURIComponent(location.hash.slice(1)) || model.roots[0].type;
  const page = types.has(type) ? elementPage(types.get(type))
    : type === "!relations" ? relationsPage() : unusedPage();
  byId("detail").replaceChildren(make("div", {}, ...page));
  byId("detail").scrollTop = 0;
  for (const anchor of document.querySelectorAll("nav a"))
    anchor.ariaCurrent = anchor.hash === location.hash ? "page" : null;
}

// What in an element has the words: its name, an attribute's, or a common value.
function reasonFor(element, words) {
  const has = text => text.toLowerCase().includes(words);
  if (has(element.name)) return "";
  const attribute = element.attributes.find(leaf => has("@" + leaf.name));
  if (attribute) return "@" + attribute.name;
  const values = [element.text, ...element.attributes].flatMap(leaf => leaf?.values?.common ?? []);
  return values.find(item => has(item.value))?.value.slice(0, 40);
}

function search() {
  const words = byId("search").value.trim().toLowerCase();
  const found = (words ? model.elements : []).map(element => [element, reasonFor(element, words)])
    .filter(([, reason]) => reason !== undefined)
    .sort(([a, whyA], [b, whyB]) => !!whyA - !!whyB || b.count - a.count);
  const items = found.slice(0, MOST_RESULTS).map(([element, reason]) => make("li", {}, link(element), " ",
    soft(reason || "in " + (parents.get(element.type)[0]?.name ?? "the document"))));
  const unused = model.unused.elements.filter(name => words && name.toLowerCase().includes(words));
  items.push(...unused.slice(0, MOST_RESULTS).map(name => make("li", {}, soft(name + " (never used)"))));
  if (words && !items.length) items.push(make("li", {}, soft("Nothing matches.")));
  byId("results").replaceChildren(...items);
  byId("tree").hidden = !!words;
}

document.title = byId("title").textContent = title;
byId("summary").textContent = [
  `Documents: ${figure(model.documents)}. Elements: ${figure(model.corpus_elements)}.`,
  `Expected size: ${figure(model.expected_elements)} elements.`,
  `Termination probability: ${+model.termination_probability.toPrecision(6)}.`, ...remarks].join(" ");
byId("tree").append(...model.roots.map(branch));
byId("tree").querySelector("button").click();
byId("search").oninput = search;
window.onhashchange = showPage;
showPage();
</script>
</body>
</html>
]==]
