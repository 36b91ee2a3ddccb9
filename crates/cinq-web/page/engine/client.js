// The page's side of a Worker: it asks one thing at a time, and replaces a Worker that has failed.

/** @import { News, Protocol, Trouble } from "./protocol.js" */

/** A Worker that is silent for this many milliseconds is inside one step that may never end. */
const SILENCE = 15_000;

/** A request that failed. */
export class Failure extends Error {
  /** @param {Trouble} trouble */
  constructor(trouble) {
    super(trouble.message);
    this.trouble = trouble;
  }
}

/**
 * What to show for anything that was thrown.
 * @param {unknown} error
 * @returns {Trouble}
 */
export function troubleOf(error) {
  if (error instanceof Failure) return error.trouble;
  const message = error instanceof Error ? error.message : `${error}`;
  return { message, help: null, report: message, place: null };
}

/** @param {string} trap */
function explainTrap(trap) {
  const cause = /call stack|too much recursion/i.test(trap)
    ? "the code is nested too deeply for this browser"
    : `the machine crashed (${trap})`;
  return `${cause}, so cinq has been restarted. Your text is unchanged.`;
}

/** `JSON.stringify` escapes half of a surrogate pair, which Rust would refuse. */
const wellFormed = (/** @type {string} */ _, /** @type {unknown} */ value) =>
  typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\ufffd") : value;

export class Client {
  #module;
  #script;
  #worker;
  /** @type {Promise<unknown>} */
  #queue = Promise.resolve();
  /** Takes the news of the request in progress. @type {((news: News) => void) | undefined} */
  #listener;
  #stopTimer = 0;

  /** @param {WebAssembly.Module} module @param {string} script The address of the Worker's code. */
  constructor(module, script) {
    this.#module = module;
    this.#script = script;
    this.#worker = this.#start();
  }

  #start() {
    const worker = new Worker(this.#script);
    worker.onmessage = ({ data }) => this.#listener?.(data);
    worker.onerror = ({ message }) => this.#listener?.({ trap: message });
    worker.postMessage({ module: this.#module });
    return worker;
  }

  /** @param {string} message Why the request in progress fails. */
  #restart(message) {
    this.#worker.onmessage = this.#worker.onerror = null;
    this.#worker.terminate();
    this.#worker = this.#start();
    this.#listener?.({ failure: troubleOf(message) });
  }

  /**
   * Asks for something, once all that was asked before has been answered.
   * @template {keyof Protocol} K
   * @param {K} kind
   * @param {Protocol[K][0]} fields
   * @param {{bytes?: Uint8Array, onNews?: (news: News) => void}} [options]
   * @returns {Promise<Protocol[K][1]>}
   */
  ask(kind, fields, { bytes = new Uint8Array(), onNews } = {}) {
    const request = JSON.stringify({ do: kind, ...fields }, wellFormed);
    const answer = this.#queue.then(() => this.#send(request, bytes, onNews));
    this.#queue = answer.catch(() => {});
    return answer;
  }

  /**
   * @param {string} request
   * @param {Uint8Array} bytes
   * @param {(news: News) => void} [onNews]
   * @returns {Promise<any>}
   */
  #send(request, bytes, onNews) {
    return new Promise((resolve, reject) => {
      const giveUp = () => this.#restart("one step took too long, so cinq has been restarted");
      let watchdog = setTimeout(giveUp, SILENCE);
      this.#listener = (news) => {
        clearTimeout(watchdog);
        if (news.trap !== undefined) return this.#restart(explainTrap(news.trap));
        if ("reply" in news || news.failure) {
          this.#listener = undefined;
          clearTimeout(this.#stopTimer);
          if (news.failure) reject(new Failure(news.failure));
          else resolve(news.reply);
        } else {
          watchdog = setTimeout(giveUp, SILENCE);
        }
        onNews?.(news);
      };
      this.#worker.postMessage({ request, bytes });
    });
  }

  /**
   * Ends the request in progress, and waits for that.
   * @param {number} patience After so many milliseconds the Worker is replaced, and its run is lost.
   */
  stop(patience) {
    if (this.#listener) {
      this.#worker.postMessage({});
      clearTimeout(this.#stopTimer);
      this.#stopTimer = setTimeout(() => this.#restart("interrupted inside a long step"), patience);
    }
    return this.#queue;
  }
}

/**
 * Gives a function that starts a client.
 * @param {string} packed The module, compressed and in Base64.
 * @param {string} code The Worker's code.
 */
export async function loadModule(packed, code) {
  const binary = atob(packed);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at += 1) bytes[at] = binary.charCodeAt(at);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  const module = await WebAssembly.compile(await new Response(stream).arrayBuffer());
  const script = URL.createObjectURL(new Blob([code], { type: "text/javascript" }));
  return () => new Client(module, script);
}
