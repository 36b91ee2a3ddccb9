// The recorded run: everything that is the same at every step.

/** @import { Closing, Env, Exp, Frame, Header, HeapObject, Source, Step } from "./trace.js" */

/**
 * Decodes the compressed JSON lines that the page carries.
 * @param {string} base64
 */
export async function loadRun(base64) {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length).map((_, at) => binary.charCodeAt(at));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  const lines = (await new Response(stream).text()).trimEnd().split("\n");
  const parsed = lines.map((line) => JSON.parse(line));
  const [header, closing] = [parsed.shift(), parsed.pop()];
  return new Run(header, parsed, closing);
}

/** @template {{id: number}} T @param {T[]} table @param {T[]} [definitions] */
function define(table, definitions = []) {
  for (const definition of definitions) table[definition.id] = definition;
}

export class Run {
  /** @type {Source[]} */ sources = [];
  /** @type {Exp[]} */ exps = [];
  /** @type {Frame[]} */ frames = [];
  /** @type {Env[]} */ envs = [];
  /** @type {HeapObject[]} */ objects = [];

  /** @param {Header} header @param {Step[]} records @param {Closing} closing */
  constructor(header, records, closing) {
    this.header = header;
    this.closing = closing;
    /** The state that the window starts from, then each record. */
    this.steps = [header.state, ...records];
    this.first = header.state.step;
    this.last = this.first + records.length;
    this.envs[0] = { id: 0, parent: 0, exp: 0, bindings: header.state.globals ?? [] };

    let top = header.state.ctx ?? 0;
    this.tops = Uint32Array.from(this.steps, (step) => {
      define(this.sources, step.sources);
      define(this.exps, step.exps);
      define(this.frames, step.frames);
      define(this.envs, step.envs);
      define(this.objects, step.objects);
      top = step.push ?? step.jump ?? (step.pop ? this.frames[step.pop].below : top);
      return top;
    });
  }

  /**
   * The record of `step`, which must be in the window.
   * @param {number} step
   */
  at(step) {
    return this.steps[step - this.first];
  }

  /**
   * The top frame of CTX after `step`, or 0.
   * @param {number} step
   */
  top(step) {
    return this.tops[step - this.first];
  }

  /**
   * The frame `top` and those below it.
   * @param {number} top
   */
  *chain(top) {
    for (let id = top; id !== 0; id = this.frames[id].below) yield this.frames[id];
  }

  /**
   * The expression `id`, if the user wrote it.
   * @param {number | undefined} id
   */
  written(id) {
    const exp = this.exps[id ?? 0];
    return exp && "text" in exp ? exp : undefined;
  }

  /** @param {number} id */
  expText(id) {
    const exp = this.exps[id];
    return "text" in exp ? exp.text : `inside ${exp.library}`;
  }

  /**
   * What `step` did, or nothing for the state that the window starts from.
   * @param {number} step
   */
  sentence(step) {
    const { says } = this.at(step);
    return says === undefined ? undefined : this.closing.sentences[says];
  }

  /**
   * The nearest step after `from`, or before it, that passes `test`.
   * @param {number} from
   * @param {1 | -1} direction
   * @param {(step: Step) => boolean} test
   */
  find(from, direction, test) {
    for (let step = from + direction; this.at(step); step += direction) {
      if (test(this.at(step))) return step;
    }
    return undefined;
  }
}
