// Calls one of the routes in poicore/ui/server/. This file is put before the scripts that use it.
const ROUTE_PATIENCE = 30000; // ms
const PASSING_STATUSES = [408, 429]; // these, and any from 500, may be gone at the next try

// The app's root. Streamlit's own script lies two folders below it, under any base path or proxy.
function ownRoot() {
  const script = document.querySelector('script[src*="static/js/"]');
  return new URL("../../", script.src).href;
}

// The fields of a reply from our server, or null if something else wrote this reply.
function fieldsFromApp(response, text) {
  try {
    const fields = JSON.parse(text);
    return response.ok || typeof fields.error === "string" ? fields : null;
  } catch {
    return null;
  }
}

// Says what the host did, when it answered a request itself and did not pass it on to the app.
function hostsAnswer(response) {
  const code = `HTTP ${response.status}`;
  if (response.status >= 500 || PASSING_STATUSES.includes(response.status)) {
    return { status: 0, error: `The hosting service could not get an answer from the app (${code}).` };
  }
  let error = `The hosting service refuses requests (${code}), so they do not reach the app.`;
  if (response.type === "opaqueredirect") {
    error = "The hosting service redirects requests, perhaps to a sign-in page, so they do not reach the app.";
  } else if (response.ok) {
    error = "The hosting service answers requests with its own web page, so they do not reach the app.";
  }
  return { status: 0, error, intercepted: true };
}

// Resolves to the reply's fields and its status. The status is 0 if our server did not answer.
// Then `error` names the cause, if something else answered, and `intercepted` is true if asking
// again will not help. `options` are added to those of `fetch`.
async function post(route, fields, root = ownRoot(), options = {}) {
  try {
    const response = await fetch(`${root}api/${route}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(fields),
      redirect: "manual", // a redirect to another site would look like a lost connection
      signal: AbortSignal.timeout(ROUTE_PATIENCE),
      ...options,
    });
    const reply = fieldsFromApp(response, await response.text());
    return reply ? { ...reply, status: response.status } : hostsAnswer(response);
  } catch {
    return { status: 0 };
  }
}
