/** One thing at a time: each task sees the page as the one before it left it. */

import { byId } from "./dom.js";

/** Sends `failed`, with the error as its detail, and `idle` when no task is left. */
export const tasks = new EventTarget();

let waiting = 0;
let last = Promise.resolve();

export function isBusy() {
  return waiting > 0;
}

/** @param {() => unknown} task */
export function enqueue(task) {
  waiting += 1;
  byId("view").ariaBusy = "true";
  last = last.then(async () => {
    try {
      await task();
    } catch (error) {
      tasks.dispatchEvent(new CustomEvent("failed", { detail: error }));
    }
    waiting -= 1;
    if (!waiting) tasks.dispatchEvent(new Event("idle"));
    byId("view").ariaBusy = String(isBusy());
  });
}
