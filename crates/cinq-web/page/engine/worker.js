// The Worker, in which the machine runs. It returns to its messages after each slice of work.

import { Engine, initSync } from "binding";

/** @import { News } from "./protocol.js" */

/** @type {Engine} */
let engine;

// A message to oneself waits for other messages, but not for the few milliseconds that a timer does.
const nextSlice = new MessageChannel();
nextSlice.port1.onmessage = () => guard(work);

function work() {
  /** @type {News} */
  const news = JSON.parse(engine.work());
  if ("reply" in news) news.bytes = engine.take_bytes();
  else if (!news.failure) nextSlice.port2.postMessage(null);
  postMessage(news, { transfer: news.bytes ? [news.bytes.buffer] : [] });
}

/** @param {() => void} action */
function guard(action) {
  try {
    action();
  } catch (error) {
    postMessage({ trap: `${error}` });
  }
}

addEventListener("message", ({ data }) =>
  guard(() => {
    if (data.module) {
      initSync({ module: data.module });
      engine = new Engine();
    } else if (data.request) {
      engine.begin(data.request, data.bytes);
      work();
    } else {
      engine.stop();
    }
  }),
);
