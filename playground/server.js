// Questions to the server, and the watch for one that has stopped.

import { byId } from "./dom.js";

/** Giving a question up ends its worker, which pays only if the answer is slow to come. */
const PATIENCE_MS = 1500;
const RETRY_MS = 1000;

/** It gets the event `return` when a stopped server answers again. */
export const server = new EventTarget();
/** The wait for a stopped server, which all who need it share. */
let absence = null;

const list = async () => (await fetch("grammars")).json();

async function waitForServer() {
  document.body.classList.add("stopped");
  byId("stopped").hidden = false;
  let listed = null;
  while (!listed) {
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    listed = await list().catch(() => null);
  }
  absence = null;
  document.body.classList.remove("stopped");
  byId("stopped").hidden = true;
  server.dispatchEvent(new Event("return"));
  return listed;
}

/** The grammars on offer. If the server has stopped, they come once it is back. */
export function catalogue() {
  return absence ?? list().catch(() => (absence ??= waitForServer()));
}

/** The answer is `{ is_lost: true }` if none came. */
export async function askOnce(question, signal) {
  try {
    const headers = { "Content-Type": "application/json" };
    const body = JSON.stringify(question);
    return await (await fetch("ask", { method: "POST", headers, body, signal })).json();
  } catch {
    if (!signal?.aborted) absence ??= waitForServer();
    return { is_lost: true };
  }
}

/**
 * Returns a function that asks about a topic, one question at a time. Only the answer to the newest
 * question reaches `show`, with that question. `null` withdraws the question.
 */
export function asker(about, busyElement, show) {
  let newest = null;
  let running = null;

  async function run() {
    const question = newest;
    running = { began: performance.now(), controller: new AbortController() };
    const answer = await askOnce({ about, ...question }, running.controller.signal);
    running = null;
    if (question !== newest) {
      if (newest) run();
    } else if (!answer.is_lost) {
      busyElement?.setAttribute("aria-busy", false);
      show(answer, question);
    }
  }

  return (question) => {
    newest = question && { ...question };
    busyElement?.setAttribute("aria-busy", Boolean(question));
    if (running) {
      const { began, controller } = running;
      setTimeout(() => running?.controller === controller && controller.abort(),
        began + PATIENCE_MS - performance.now());
    } else if (question) {
      run();
    }
  };
}
