// A button that copies a link, with the link beside it.

// Returns whether the link was copied. The clipboard's API is missing on a plain http address, as
// on a classroom's own network, and a frame may be refused it. The older command works in both.
async function copy(linkNode) {
  try {
    await navigator.clipboard.writeText(linkNode.textContent);
    return true;
  } catch {
    getSelection().selectAllChildren(linkNode);
    return document.execCommand("copy");
  }
}

export default function ({ data, parentElement }) {
  let root = parentElement.querySelector(".copy-link");
  if (!root) {
    root = document.createElement("div");
    root.className = "copy-link";
    root.innerHTML = '<button type="button"></button><code></code><p role="status"></p>';
    parentElement.append(root);
  }
  const [button, link, status] = root.children;
  if (link.textContent === data.link) return;
  button.textContent = data.words.copy;
  link.textContent = data.link;
  status.textContent = "";
  button.onclick = async () => {
    status.textContent = (await copy(link)) ? data.words.copied : data.words.refused;
  };
}
