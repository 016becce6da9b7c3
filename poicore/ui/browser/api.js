// Calls one of the routes in poicore/ui/server/. This file is put before the scripts that use it.
const ROUTE_PATIENCE = 30000; // ms

// Resolves to the reply's fields and its status, which is 0 if there was no proper answer.
async function post(route, fields) {
  // Streamlit's own script lies two folders below the app's root, under any base path or proxy.
  const script = document.querySelector('script[src*="static/js/"]');
  try {
    const response = await fetch(new URL(`../../api/${route}`, script.src), {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(fields),
      signal: AbortSignal.timeout(ROUTE_PATIENCE),
    });
    return { ...(await response.json()), status: response.status };
  } catch {
    return { status: 0 };
  }
}
