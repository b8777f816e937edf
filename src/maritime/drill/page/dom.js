// Everything is put into the page as text, never as markup.
export const byId = (id) => document.getElementById(id);
export const words = (name) => name.replaceAll("_", " ");

export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export const option = (value, label = words(value)) => make("option", { value }, label);

export function clock(seconds) {
  return `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;
}

// Rebuilding what has not changed would take the focus from it.
const shown = new WeakMap();
export function fill(element, content, build) {
  if (shown.get(element) === JSON.stringify(content)) return;
  shown.set(element, JSON.stringify(content));
  element.replaceChildren(...content.map(build));
}
