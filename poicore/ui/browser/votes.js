// Keeps the count of answers up to date from a route, so that a new answer costs no run of the page.
/* global post */
const POLL = 1000; // ms

async function poll(node) {
  const asked = node.data;
  const reply = await post("votes", { key: asked.key, question: asked.question });
  if (!node.isConnected) return;
  setTimeout(() => poll(node), POLL);
  if (node.data !== asked) return; // the page is newer than this reply
  node.textContent = reply.text ?? reply.error ?? "No connection to the server. Trying again…";
}

export default function ({ data, parentElement }) {
  let node = parentElement.querySelector(".vote-count");
  if (!node) {
    node = document.createElement("p");
    node.className = "vote-count";
    parentElement.append(node);
    setTimeout(() => poll(node), POLL);
  }
  node.data = data;
  node.textContent = data.text;
}
