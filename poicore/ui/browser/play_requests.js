// How the student's page talks to the server. This file is put before play.js.
// Both must run on Safari 13, so they keep to ES2018; and over plain HTTP, so they need no secure context.
/* exported Follower, TapSender */
"use strict";

const PATIENCE = 10000; // ms, for a request that is not held
const HELD_PATIENCE = 30000; // ms; the server answers a held request within 20 s
const LONGEST_PAUSE = 4000; // ms between tries
const POLL_PAUSE = 2500; // ms between plain requests, where none can be held
const SLOW_PAUSE = 5000; // ms, while only the teacher or the host can help
const CUTS_BEFORE_POLLING = 2; // held requests in a row that fail while plain ones work
const POLLING_TIME = 300000; // ms, after which a held request is tried again
const PASSING_STATUSES = [408, 429]; // these, and any from 500, may be gone at the next try
const NO_ANSWER = 0; // the status when our server did not answer

const sleep = (ms) => new Promise((wake) => setTimeout(wake, ms));
// Pauses are uneven, so that a whole hall does not come back at one instant.
const sleepAtMost = (ms) => sleep(ms * (0.5 + Math.random() / 2));
const worthRetrying = (reply) => reply.status === NO_ANSWER || reply.status >= 500 || reply.retry;

function pauseAfter(reply, failures) {
  if (reply.intercepted) return sleep(SLOW_PAUSE);
  return sleepAtMost(Math.min(500 * 2 ** failures, LONGEST_PAUSE));
}

// The fields of a reply from our server, or null if something else wrote this reply.
function fieldsFromApp(response, text) {
  try {
    const fields = JSON.parse(text);
    return response.ok || typeof fields.error === "string" ? fields : null;
  } catch (notJson) {
    return null;
  }
}

// Says what the host did, when it answered a request itself and did not pass it on to the app.
function hostsAnswer(response) {
  const code = `HTTP ${response.status}`;
  if (response.status >= 500 || PASSING_STATUSES.includes(response.status)) {
    return { status: NO_ANSWER, error: `The game's server is not answering (${code}). Trying again…` };
  }
  let cause = `refuses requests (${code})`;
  if (response.type === "opaqueredirect") {
    cause = "redirects requests, perhaps to a sign-in page";
  } else if (response.ok) {
    cause = "answers requests with its own web page";
  }
  const advice = "The game is blocked, and your phone is not at fault. Please show your teacher this cause:";
  return { status: NO_ANSWER, error: `${advice} the hosting service ${cause}.`, intercepted: true };
}

// Resolves to the reply's fields and its status. Any `error` is a sentence for the student.
async function post(route, fields, patience = PATIENCE, controller = new AbortController()) {
  const timer = setTimeout(() => controller.abort(), patience);
  try {
    const response = await fetch(`api/${route}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(fields),
      redirect: "manual", // a redirect to another site would look like a lost connection
      signal: controller.signal,
    });
    const reply = fieldsFromApp(response, await response.text());
    return reply ? { ...reply, status: response.status } : hostsAnswer(response);
  } catch (failure) {
    return { status: NO_ANSWER };
  } finally {
    clearTimeout(timer);
  }
}

// Keeps asking api/turn for news. The server holds each request until there is some.
// `page` has the functions showTurn, showTrouble and showRefusal.
class Follower {
  constructor(identity, page) {
    this.identity = identity;
    this.page = page;
    this.loop = 0; // counts the loops, so that an older one stops
    this.request = new AbortController();
    this.isHolding = false;
    this.cuts = 0;
    this.pollUntil = 0;
  }

  // Begins afresh with a plain request, which is answered at once.
  restart() {
    this.loop += 1;
    this.request.abort();
    this.follow(this.loop);
  }

  // A plain request that is on its way may bring back a turn from before the tap that was just saved.
  dropStaleReply() {
    if (!this.isHolding) this.restart();
  }

  ask(seen) {
    this.request = new AbortController();
    this.isHolding = seen !== undefined;
    return post("turn", { ...this.identity, seen }, this.isHolding ? HELD_PATIENCE : PATIENCE, this.request);
  }

  noteCut() {
    this.cuts += 1;
    if (this.cuts >= CUTS_BEFORE_POLLING) this.pollUntil = Date.now() + POLLING_TIME;
  }

  async follow(loop) {
    let version; // the one on the page, or undefined after any trouble
    let failures = 0;
    let heldRequestFailed = false;
    while (loop === this.loop) {
      const seen = Date.now() < this.pollUntil ? undefined : version;
      const wasHeld = seen !== undefined;
      const began = Date.now();
      const reply = await this.ask(seen);
      if (loop !== this.loop) return;
      version = reply.version;

      if (reply.status === 200) {
        failures = 0;
        if (wasHeld) this.cuts = 0;
        if (heldRequestFailed) this.noteCut();
        heldRequestFailed = false;
        this.page.showTurn(reply);
        const serverCouldNotHold = version === seen && Date.now() - began < 1000;
        if (serverCouldNotHold || Date.now() < this.pollUntil) await sleepAtMost(POLL_PAUSE);
      } else if (worthRetrying(reply)) {
        // After a held request, a plain one tells whether the trouble was only with holding.
        heldRequestFailed = wasHeld;
        if (!wasHeld) this.page.showTrouble(reply.error || "No connection. Trying again…");
        await pauseAfter(wasHeld ? {} : reply, failures);
        failures += 1;
      } else {
        this.page.showRefusal(reply.error);
        if (!reply.removed) return;
        await sleep(SLOW_PAUSE); // a teacher may undo a removal
      }
    }
  }
}

// Sends the latest tap to one route until the server answers. One at a time, so that they arrive in order.
// `onReply` is given the tap if it was saved, and otherwise null.
class TapSender {
  constructor(route, identity, onReply) {
    this.route = route;
    this.identity = identity;
    this.onReply = onReply;
    this.tap = null; // the latest, until the server has answered it
    this.refusal = ""; // why it was not saved
    this.isSending = false;
  }

  async send(tap) {
    this.tap = tap;
    this.refusal = "";
    if (this.isSending) return;
    this.isSending = true;
    let failures = 0;
    while (this.tap) {
      const sent = this.tap;
      const reply = await post(this.route, { ...this.identity, ...sent });
      const isSaved = reply.status === 200;
      const again = worthRetrying(reply);
      if (isSaved) this.refusal = "";
      else if (reply.error) this.refusal = `Not saved. ${reply.error}`;
      if (this.tap === sent && !again) this.tap = null;
      this.onReply(isSaved ? sent : null);
      if (again) await pauseAfter(reply, failures);
      failures = again ? failures + 1 : 0;
    }
    this.isSending = false;
  }
}
