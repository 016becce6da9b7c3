// Shows the projector's HTML, which Python has escaped. st.html would strip the SVG from it.
export default function ({ data, parentElement }) {
  let node = parentElement.querySelector(".projected");
  if (!node) {
    node = document.createElement("div");
    node.className = "projected";
    parentElement.append(node);
  }
  if (node.markup !== data.markup) {
    node.markup = data.markup;
    node.innerHTML = data.markup;
  }
}
