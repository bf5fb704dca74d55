/** Choosing a file, when the command names none. */

import { html } from "../dom.js";
import { request } from "../server.js";
import { taskButton } from "../widgets/buttons.js";
import { showFrame } from "./frame.js";

/** @typedef {{name: string, path: string, is_folder: boolean, is_begun?: boolean}} Entry */

/** @param {(choice: object) => unknown} open @param {string} folder From where xling was started. */
export async function showFiles(open, folder = ".") {
  /** @type {{name: string, parent: string | null, entries: Entry[]}} */
  const { name, parent, entries } = await request(
    `folder?${new URLSearchParams({ path: folder })}`,
  );
  const up = parent === null ? [] : [{ name: "Up one folder", path: parent, is_folder: true }];
  const items = [...up, ...entries].map(
    (/** @type {Entry} */ { name, path, is_folder, is_begun }) => {
      const task = () => (is_folder ? showFiles(open, path) : open({ path }));
      const kind = html(
        "small",
        { "aria-hidden": "true" },
        is_folder ? "Folder" : is_begun ? "Go on with your work" : "Begin",
      );
      return html(
        "li",
        {},
        taskButton(task, { class: is_folder ? "folder" : "file" }, html("bdi", {}, name), kind),
      );
    },
  );
  showFrame(
    "Choose a text",
    "An export from FLEx, ELAN or Toolbox, a table, or a treebank to go on with. An export is never changed: your work is kept in a file beside it.",
    html("h3", {}, name),
    html("ul", { class: "files" }, ...items),
    !entries.length && html("p", { class: "empty" }, "This folder has no file that xling reads."),
    html(
      "p",
      { class: "faint" },
      "For a file elsewhere, start again with its path after “xling edit”.",
    ),
  ).classList.add("narrow");
}
