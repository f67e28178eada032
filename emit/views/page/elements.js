// Building the page. Text only ever enters as text nodes.

const byId = (id) => document.getElementById(id);

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

function html(tag, attributes, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

function svg(tag, attributes, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

function fill(parent, children) {
  parent.replaceChildren();
  for (const child of children) parent.append(child);
}

byId("name").textContent = data.name;
document.title = `${data.name} · sparqal`;
