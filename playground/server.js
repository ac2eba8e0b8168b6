// Questions to the server.

/** Giving a question up ends its worker, which pays only if the answer is slow to come. */
const PATIENCE_MS = 1500;

async function post(question, signal) {
  try {
    const headers = { "Content-Type": "application/json" };
    const body = JSON.stringify(question);
    return await (await fetch("ask", { method: "POST", headers, body, signal })).json();
  } catch {
    return { error: "the server does not answer; is `rcg serve` still running?" };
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
    const answer = await post({ about, ...question }, running.controller.signal);
    running = null;
    if (question === newest) {
      busyElement?.setAttribute("aria-busy", false);
      show(answer, question);
    } else if (newest) {
      run();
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
