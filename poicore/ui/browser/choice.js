// A student's buttons. A tap is sent until the server has answered it: a Streamlit button's press
// is sent once, and a crowded server can drop it. The pauses grow, so as not to crowd it more.
const [FIRST_PAUSE, LONGEST_PAUSE] = [2500, 10000]; // ms
const phone = (window.poicorePhone ??= { tap: null });

function send(pause = FIRST_PAUSE) {
  clearTimeout(phone.timer);
  if (!phone.root.isConnected || phone.tap.id === phone.data.answered) return;
  phone.send("tap", { ...phone.tap, sent: Date.now() });
  phone.timer = setTimeout(() => send(Math.min(2 * pause, LONGEST_PAUSE)), pause);
}

function draw() {
  const { round, paths, choice, answered } = phone.data;
  const sending = phone.tap?.round === round && phone.tap.id !== answered ? phone.tap.path : null;
  phone.root.classList.toggle("many", paths.length > 3);
  const buttons = paths.map(({ name, note, colour }, path) => {
    const row = phone.root.children[path] ?? phone.root.appendChild(document.createElement("div"));
    const [button, caption] = row.children.length ? row.children : ["button", "p"].map((tag) => row.appendChild(document.createElement(tag)));
    button.textContent = name;
    button.ariaPressed = String(path === (sending ?? choice));
    button.style.borderColor = colour;
    button.onclick = () => {
      phone.tap = { round, path, id: Math.random() };
      draw();
      send();
    };
    caption.textContent = path === sending ? "Sending…" : note;
    return row;
  });
  while (phone.root.children.length > buttons.length) phone.root.lastChild.remove();
}

export default function ({ data, parentElement, setStateValue }) {
  const root = parentElement.querySelector(".choice") ?? parentElement.appendChild(Object.assign(document.createElement("div"), { className: "choice" }));
  Object.assign(phone, { data, root, send: setStateValue });
  if (phone.tap && (phone.tap.id === data.answered || phone.tap.round !== data.round)) {
    clearTimeout(phone.timer);
    phone.tap = null;
  }
  draw();
}
