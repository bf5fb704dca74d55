/** Playing the sentence's stretch of its recording. */

import { addressOf } from "../server.js";
import { notify } from "../status.js";
import { state } from "./state.js";

const player = new Audio();
player.hidden = true;

export function stopPlaying() {
  player.pause();
}

export async function playOrStop() {
  const { index, recording } = state.sentence;
  if (!recording) return notify("This sentence has no recording that xling can find.");
  if (!player.paused) return stopPlaying();
  document.body.append(player);
  // With a media fragment the browser itself starts and stops at these seconds.
  const stretch = [recording.start ?? 0, recording.end].filter((time) => time !== null);
  player.src = `${addressOf(`sentences/${index}/recording`)}#t=${stretch.join(",")}`;
  player.play().catch((error) => {
    if (error.name !== "AbortError")
      notify("This browser cannot play the recording's format.", true);
  });
}
