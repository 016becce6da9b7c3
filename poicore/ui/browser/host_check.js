// Tries what a phone will do at the address in the QR code: load the page, send a request, and
// have one held. Then it says in one line whether phones can join, or what failed and what to do.
/* global post, hostsAnswer */
const CHECK_AGAIN = 5000; // ms after a failure, since the teacher may be mending it
const PAGE_PATIENCE = 10000; // ms
const TEXT_IN_OUR_PAGE = "poicore.seat";
const SCAN_ONCE = "Scan the code once with a phone to be sure.";
const CHECKING = { kind: "checking", headline: "", detail: "Checking whether phones can join…" };

const isOtherSite = (root) => new URL(root).origin !== location.origin;

function failed(detail) {
  return { kind: "failed", headline: "Phones probably cannot join.", detail };
}

function unsure(reason) {
  return { kind: "unsure", headline: "This address could not be checked.", detail: `${reason} ${SCAN_ONCE}` };
}

// `reply` is what `post` gives when the app did not answer.
function failedAtHost(reply) {
  if (reply.intercepted) {
    return failed(`${reply.error} If the app is private, make it public. If that does not help, run it on your laptop.`);
  }
  const cause = reply.error ?? "The students' page loads, but its requests get no answer.";
  return failed(`${cause} If this goes on, restart the app, or run it on your laptop.`);
}

// A browser hides why a request to another site failed, but does tell whether anything answers.
async function whyNoPage(url) {
  if (isOtherSite(url)) {
    try {
      await fetch(url, { mode: "no-cors", credentials: "omit", signal: AbortSignal.timeout(PAGE_PATIENCE) });
      return unsure("A server answers at this address, but this browser is not allowed to read the answer. It could be a sign-in page.");
    } catch {
      // Nothing does.
    }
  }
  return failed("This computer gets no answer from this address. Check the address and your firewall.");
}

// Resolves to what is wrong with the students' page, or to null if it loads.
async function pageFault(root) {
  const url = `${root}play`;
  try {
    const response = await fetch(url, {
      credentials: "omit", // the teacher may be signed in to the host, and a phone is not
      cache: "no-store",
      redirect: "manual",
      signal: AbortSignal.timeout(PAGE_PATIENCE),
    });
    const page = await response.text();
    return page.includes(TEXT_IN_OUR_PAGE) ? null : failedAtHost(hostsAnswer(response));
  } catch {
    return whyNoPage(url);
  }
}

function postAsPhone(root, fields) {
  const options = { credentials: "omit" };
  // A request that is marked as JSON would need the other site's permission first.
  if (isOtherSite(root)) options.headers = {};
  return post("check", fields, root, options);
}

function passed(onlyHere, canHold) {
  const slower = canHold ? "" : " The hosting service cuts off long requests, so phones may lag by a few seconds.";
  if (onlyHere) {
    return { kind: "unsure", headline: "", detail: `The app answers at this address, but only this computer has tried it.${slower}` };
  }
  const limit = "We tried it from this computer, so we cannot tell whether a firewall or the campus network blocks phones.";
  return { kind: "passed", headline: "Phones can join.", detail: `${limit} ${SCAN_ONCE}${slower}` };
}

async function check({ root, server_id, only_here }) {
  if (location.protocol === "https:" && root.startsWith("http:")) {
    return unsure("A browser does not let an https page try an http address.");
  }
  const fault = await pageFault(root);
  if (fault) return fault;

  const reply = await postAsPhone(root, {});
  if (reply.status !== 200) return failedAtHost(reply);
  if (reply.server_id !== server_id) {
    return failed("This address leads to another copy of this app. Change the address.");
  }
  const held = await postAsPhone(root, { hold: true });
  return passed(only_here, held.status === 200);
}

function show(node, { kind, headline, detail }) {
  const words = `${headline} ${detail}`;
  if (node.textContent === words) return; // or a screen reader would repeat it
  const bold = document.createElement("strong");
  bold.textContent = headline;
  node.dataset.kind = kind;
  node.replaceChildren(bold, ` ${detail}`);
}

async function keepChecking(node, data) {
  const isCurrent = () => node.isConnected && node.data === data;
  while (isCurrent()) {
    const finding = await check(data);
    if (!isCurrent()) return;
    show(node, finding);
    if (finding.kind !== "failed") return;
    await new Promise((wake) => setTimeout(wake, CHECK_AGAIN));
  }
}

export default function ({ data, parentElement }) {
  let node = parentElement.querySelector(".host-check");
  if (!node) {
    node = document.createElement("p");
    node.className = "host-check";
    node.setAttribute("role", "status");
    parentElement.append(node);
  }
  if (JSON.stringify(node.data) === JSON.stringify(data)) return;
  node.data = data;
  show(node, CHECKING);
  keepChecking(node, data);
}
