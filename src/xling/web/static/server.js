/** Requests to the server. A change names the revision that this tab last showed. */

import { showSaved, showSaving, showStatus } from "./status.js";

/** @import {Outcome, Sentence} from "./types.js" */

const token = new URLSearchParams(location.search).get("token") ?? "";

/** The treebank as of the last answer. */
export const known = { revision: 0, can_undo: false, can_redo: false };

export class ServerError extends Error {
  /** @param {"refused" | "stale" | "unsaved" | "stopped"} kind @param {string} message */
  constructor(kind, message) {
    super(message);
    this.kind = kind;
  }
}

/** @param {string} path @param {object} [body] @returns {Promise<any>} */
async function send(path, body) {
  const headers = { "X-Xling-Token": token, "Content-Type": "application/json" };
  const options = body ? { method: "POST", body: JSON.stringify(body) } : {};
  let response, answer;
  try {
    response = await fetch(`/api/${path}`, { headers, ...options });
    answer = await response.json();
  } catch {
    if (response?.status === 413) throw new ServerError("refused", "That is too long.");
    throw new ServerError("stopped", "xling is not running.");
  }
  if (response.status === 403) throw new ServerError("stopped", "xling was started again.");
  if (!response.ok) throw new ServerError(answer.kind, answer.error);
  return answer;
}

/** Ask for something to show. @param {string} path @param {object} [body] */
export async function request(path, body) {
  const answer = await send(path, body);
  if (answer.status) {
    Object.assign(known, answer.status);
    showStatus(answer.status);
  }
  return answer;
}

/** Ask without catching up with other tabs, since nothing is drawn again. @param {string} path @param {object} [body] */
export async function peek(path, body) {
  const answer = await send(path, body);
  if (answer.status) showStatus(answer.status);
  return answer;
}

/**
 * Call a method of `xling.Editor`. The change is on disk when this returns.
 * @param {string} method
 * @param {object} parameters
 * @param {boolean} goOn Whether to get the next unchecked sentence, in place of the changed one.
 * @returns {Promise<{outcome: Outcome, sentence: Sentence}>}
 */
export async function change(method, parameters = {}, goOn = false) {
  showSaving();
  const body = { revision: known.revision, parameters, go_on: goOn };
  const answer = await request(`changes/${method}`, body);
  showSaved();
  return answer;
}

/** An address for an element that cannot send the token in a header. @param {string} path */
export function addressOf(path) {
  return `/api/${path}?${new URLSearchParams({ token })}`;
}
