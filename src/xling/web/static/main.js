/** Starts the page, and joins the views, the keys and the header. */

import { byId, setChildren } from "./dom.js";
import { redo, undo } from "./history.js";
import { listenToKeys } from "./keys.js";
import { sentenceView } from "./sentence/view.js";
import { peek, request, ServerError } from "./server.js";
import { notify, showRefusal, showSaved, showUnsaved } from "./status.js";
import { enqueue, isBusy, tasks } from "./tasks.js";
import { currentView, treebank } from "./treebank.js";
import { consistencyView } from "./views/consistency.js";
import { showExport } from "./views/export.js";
import { showFiles } from "./views/files.js";
import { showKeys } from "./views/help.js";
import { progressView } from "./views/progress.js";
import { showQuestion } from "./views/questions.js";
import { searchView } from "./views/search.js";
import { wordListView } from "./views/word-list.js";
import { actionAmong, commandButton } from "./widgets/buttons.js";

/** @import {Command} from "./types.js" */

const POLL_MILLISECONDS = 700;
const RESTART = "Run xling edit again, and use the page that it opens. All earlier work is safe.";

/** @type {Command[]} */
const views = [
  { label: "Sentence", help: "Back to the sentence", keys: ["Escape"], run: sentenceView.show },
  { label: "Word list", keys: ["w"], run: wordListView.show },
  { label: "Search", keys: ["f"], run: searchView.show },
  { label: "Consistency", keys: ["c"], run: consistencyView.show },
  { label: "Progress", keys: ["o"], run: progressView.show },
];
/** @type {Command[]} */
const tools = [
  undo,
  redo,
  { label: "Export", keys: ["k"], run: showExport },
  {
    label: "Keys",
    help: "This list",
    keys: ["?", "F1"],
    run: () => showKeys([...tools, ...views]),
  },
];

/** @param {unknown} error */
function report(error) {
  if (!(error instanceof ServerError)) {
    showRefusal(`The page has a fault; please reload it. ${error}`);
    reportError(error);
  } else if (error.kind === "refused") showRefusal(error.message);
  else if (error.kind === "stopped") showUnsaved(`${error.message} ${RESTART}`);
  else if (error.kind === "unsaved") showUnsaved(error.message);
  else {
    showUnsaved(
      "Another tab has changed the treebank. This is the newer work: look, and try again.",
    );
    enqueue(() => currentView()?.refresh());
  }
}

/** Notices that learning has ended, or that xling has. */
async function poll() {
  if (!isBusy() && !document.hidden) await peek("status").catch(report);
  setTimeout(poll, POLL_MILLISECONDS);
}

async function startEditing() {
  document.title = `${treebank.name} – xling`;
  Object.assign(byId("title"), { textContent: treebank.name, title: treebank.path });
  setChildren(byId("views"), ...views.map((view) => commandButton(view, { showKey: false })));
  const buttons = tools.map((tool) => commandButton(tool, { showKey: tool.label === "Keys" }));
  setChildren(byId("tools"), ...buttons);
  tasks.addEventListener("idle", () => {
    tools.forEach((tool, i) => (buttons[i].disabled = tool.enabled?.() === false));
  });
  showSaved();
  await (treebank.is_new && !treebank.has_tags ? wordListView : sentenceView).show();
  notify(treebank.whereabouts);
  setTimeout(poll, POLL_MILLISECONDS);
}

/** Go on from where opening stands, if need be after choosing a file or answering. @param {object} [choice] */
async function open(choice) {
  notify("Reading the text…");
  const answer = await request("opening", choice);
  notify("");
  if (answer.question) showQuestion(answer.question, open);
  else if (!answer.treebank) await showFiles(open);
  else {
    Object.assign(treebank, answer.treebank);
    await startEditing();
  }
}

tasks.addEventListener("failed", (event) => report(/** @type {CustomEvent} */ (event).detail));
listenToKeys((key) => {
  const view = currentView();
  return view && (view.action?.(key) ?? actionAmong([...views, ...tools], key));
});
enqueue(open);
