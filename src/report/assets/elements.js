// What every page is made of. Strings become text nodes, never markup.

const data = JSON.parse(document.getElementById("data").textContent);

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else node.setAttribute(name, value);
  }
  for (const child of children.flat(2)) if (child) node.append(child);
  return node;
}

/** An element. An attribute that is a function listens to the event of its name. */
const html = (tag, attributes, ...children) => filled(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const numerals = new Intl.NumberFormat("en", { maximumSignificantDigits: 3, maximumFractionDigits: 1, roundingPriority: "morePrecision" });
const number = (value) => (value == null ? "–" : numerals.format(value));
/** A cost, with all its digits. */
const exact = (cost) => (cost == null ? "–" : cost.toLocaleString("en", { maximumFractionDigits: 12 }));
const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
const largest = (values) => values.reduce((most, value) => Math.max(most, value), 0);
const total = (values) => values.reduce((sum, value) => sum + value, 0);
const clamp = (value, least, most) => Math.max(least, Math.min(most, value));

/** Cuts out the middle, since long names tend to differ at their ends. */
function shortened(text, most) {
  const letters = [...text];
  if (letters.length <= most) return text;
  return `${letters.slice(0, most >> 1).join("")}…${letters.slice(1 - Math.ceil(most / 2)).join("")}`;
}

const box = (x, y, width, height) => `M${x} ${y}h${width}v${height}h${-width}z`;

/** Outlines around a centre, as SVG paths. */
const shapes = {
  square: (x, y, r) => box(x - r, y - r, 2 * r, 2 * r),
  diamond: (x, y, r) => `M${x} ${y - 1.4 * r}L${x + 1.4 * r} ${y}L${x} ${y + 1.4 * r}L${x - 1.4 * r} ${y}z`,
  circle: (x, y, r) => `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`,
  triangle: (x, y, r) => `M${x} ${y - 1.3 * r}L${x + 1.3 * r} ${y + r}H${x - 1.3 * r}z`,
};

const section = (title, ...content) => html("section", {}, html("h2", {}, title), ...content);
const note = (text) => html("p", { class: "soft" }, text);
const columns = (parts) => html("div", { class: "columns" }, parts);

/** Each entry is a picture, drawn around the origin, and its meaning. */
function legend(entries, width) {
  const frame = { width, height: 20, viewBox: `${-width / 2} -10 ${width} 20`, "aria-hidden": true };
  return html("ul", { class: "legend" }, entries.map(([picture, text]) => html("li", {}, svg("svg", frame, picture), text)));
}

/** A table that grows on request, so that a long one costs nothing until it is read. */
function table(items, fields, firstShown) {
  const style = (field) => (field.words ? { class: "words" } : {});
  const cell = (value) => (value == null || typeof value === "number" ? number(value) : value);
  const row = (item) => html("tr", {}, fields.map((field) => html("td", style(field), cell(field.value(item)))));
  const body = html("tbody", {});
  const more = html("button", { type: "button", click: () => extend(500) });
  function extend(count) {
    body.append(...items.slice(body.rows.length, body.rows.length + count).map(row));
    more.textContent = `Show more (${number(items.length - body.rows.length)} left)`;
    more.hidden = body.rows.length === items.length;
  }
  extend(firstShown);
  const head = html("tr", {}, fields.map((field) => html("th", { scope: "col", ...style(field) }, field.name)));
  return html("div", { class: "table" }, html("table", {}, html("thead", {}, head), body), more);
}

/** Fills the page: a sentence, the headline figures by name, and the sections. A market adds how it was read. */
function showPage(summary, figures, sections) {
  document.title = `${data.title} – matchcert`;
  const figure = ([name, value]) => html("div", {}, html("dt", {}, name), html("dd", {}, typeof value === "string" ? value : number(value)));
  const list = html("dl", { class: "figures" }, Object.entries(figures).map(figure));
  const header = html("header", {}, html("h1", {}, data.title), html("p", {}, summary), data.read && note(`Read: ${data.read}`), list);
  filled(document.querySelector("main"), {}, [header, sections]);
}
