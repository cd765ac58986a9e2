// Builds elements. Text always goes in as a text node, so a name can never become markup.

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value != null && value !== false) element.setAttribute(name, value);
  }
  return fill(element, children);
}

/** Replaces the children. Lists are flattened, and what is null or false is left out. */
function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter((x) => x != null && x !== false));
  return element;
}

const html = (tag, attributes = {}, ...children) =>
  filled(document.createElement(tag), attributes, children);

const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const grouped = (count) => count.toLocaleString("en-US");
const counted = (count, noun, plural = `${noun}s`) =>
  `${grouped(count)} ${count === 1 ? noun : plural}`;
const vectorText = (point) => (point.length > 1 ? `(${point.join(", ")})` : point[0]);
const namedText = (point, dimensions) => point.map((x, i) => `${dimensions[i]} ${x}`).join(", ");
const clipped = (text, most) => (text.length > most ? `${text.slice(0, most - 1)}…` : text);

const badge = (status) => html("span", { class: `badge ${status}` }, status);
const note = (...text) => html("p", { class: "note" }, text);

const card = (name, title, ...content) =>
  html("section", { class: `card ${name}`, "aria-label": title }, html("h3", {}, title), content);

function table(header, rows) {
  const head = html("thead", {}, html("tr", {}, header.map((name) => html("th", {}, name))));
  return html("div", { class: "scroll" }, html("table", {}, head, html("tbody", {}, rows)));
}

const cells = (contents) => contents.map((content) => html("td", {}, content));
