// The feed of a recorded run. `src/trace/html/recording.rs` writes the lines that it reads.

/** @import { Bucket, Diagram, Feed, Mark, Move, MoveName } from "../viewer/feed.js" */
/** @import { Outline, Scene, Source, StackRow, Story } from "../viewer/feed.js" */

/**
 * @typedef {{lead: string, message: string, help: string | null}} Trouble
 * @typedef {{name: string, facts: string[], steps: number, error: Trouble | null}} Heading
 * @typedef {{heading: Heading, outline: Outline, story: Story, earlier_output: string, profile:
 *   Bucket[]}} Closing
 */

/** The columns of a step's line, each of which holds the number of a part. */
const [RULE, SENTENCE, REGISTERS, MARK, STACK, DIAGRAM, SPOTLIGHT, OUTPUT] = Array(8).keys();

/** Only this many of the latest characters of output are shown. */
const OUTPUT_TAIL = 8000;

/**
 * Decodes the compressed lines that the page carries.
 * @param {string} base64
 */
export async function openRecording(base64) {
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length).map((_, at) => binary.charCodeAt(at));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new RecordedFeed((await new Response(stream).text()).trimEnd().split("\n"));
}

/** @implements {Feed} */
export class RecordedFeed {
  /** @type {string[]} */
  #lines = [];
  /** @type {[depth: number, parts: number[]][]} */
  #steps = [];
  /** The parts that have been read. Views know that nothing has changed by their identity. */
  #parts = new Map();
  #output;
  /** The length of the output after each step. */
  #written;

  /** @param {string[]} lines */
  constructor(lines) {
    /** @type {Closing} */
    this.closing = JSON.parse(lines.pop() ?? "");
    this.outline = this.closing.outline;
    for (const line of lines) {
      if (line.startsWith("=")) this.#lines.push(line);
      else this.#steps.push(JSON.parse(line));
    }
    this.#output = this.closing.earlier_output;
    this.#written = this.#steps.map(
      ([, parts]) => (this.#output += this.#part(parts[OUTPUT]) ?? "").length,
    );
    this.moves = /** @type {MoveName[]} */ (Object.keys(this.#destinations(this.outline.first)));
  }

  /**
   * A part, which `build` makes from its JSON the first time.
   * @param {number} number
   * @param {(json: any) => any} [build]
   */
  #part(number, build = (json) => json) {
    if (!this.#parts.has(number)) {
      const json = JSON.parse(this.#lines[number].slice(1));
      this.#parts.set(number, json === null ? null : build(json));
    }
    return this.#parts.get(number);
  }

  /** @param {number} number @returns {Mark | null} */
  #mark(number) {
    return this.#part(number, ([part, start, end, is_exp, caption]) => {
      /** @type {Source} */
      const source = this.#part(part, ([name, text]) => ({ name, text }));
      return { source, start, end, is_exp, caption };
    });
  }

  /** @param {number} number @returns {Diagram} */
  #diagram(number) {
    /** @param {number[]} numbers */
    const all = (numbers) => numbers.map((part) => this.#part(part));
    return this.#part(number, ([frames, things, loose, notes]) => ({
      frames: all(frames),
      things: all(things),
      loose: all(loose),
      notes,
    }));
  }

  /** @param {number} wanted @returns {Promise<Scene>} */
  async scene(wanted) {
    const { first, last } = this.outline;
    const step = Math.max(first, Math.min(last, wanted));
    const [depth, parts] = this.#steps[step - first];
    /** @type {StackRow[]} */
    const stack = [];
    for (let frame = this.#part(parts[STACK]); frame; frame = this.#part(frame[1])) {
      stack.push(this.#part(frame[0]));
    }
    const end = this.#written[step - first];
    const start = Math.max(0, end - OUTPUT_TAIL);
    const split = Math.max(start, this.#written[step - first - 1] ?? end);
    const earlier = (start > 0 ? "…" : "") + this.#output.slice(start, split);
    return {
      step,
      depth,
      rule: this.#part(parts[RULE])[0],
      sentence: this.#part(parts[SENTENCE]),
      registers: this.#part(parts[REGISTERS]),
      mark: this.#mark(parts[MARK]),
      stack,
      diagram: this.#diagram(parts[DIAGRAM]),
      spotlight: this.#part(parts[SPOTLIGHT]),
      output: [earlier, this.#output.slice(split, end)],
    };
  }

  async story() {
    return this.closing.story;
  }

  /** @param {number} from @param {number} to @param {number} most */
  async depths(from, to, most) {
    const size = Math.ceil((to - from + 1) / most);
    /** @type {Bucket[]} */
    const buckets = [];
    for (let first = from; first <= to; first += size) {
      const last = Math.min(to, first + size - 1);
      let [least, greatest] = [Infinity, 0];
      for (let step = first; step <= last; step += 1) {
        const [depth] = this.#steps[step - this.outline.first];
        [least, greatest] = [Math.min(least, depth), Math.max(greatest, depth)];
      }
      buckets.push([first, last, least, greatest]);
    }
    return buckets;
  }

  /** @param {number} from @param {Move} move */
  async find(from, move) {
    if (typeof move === "string") return this.#destinations(from)[move]();
    /** @param {number} step */
    const after = (step) =>
      this.#search(step, 1, (_, parts) => {
        const mark = this.#mark(parts[MARK]);
        if (!mark?.is_exp || mark.source.name !== move.source) return false;
        return move.start <= mark.start && mark.start < move.end;
      });
    return after(from) ?? after(this.outline.first - 1) ?? from;
  }

  /** @param {number} from @returns {Record<MoveName, () => number>} */
  #destinations(from) {
    const { first, last, jumps } = this.outline;
    const [depth, now] = this.#steps[from - first];
    /** @param {number[]} parts */
    const hasValue = (parts) => this.#part(parts[RULE])[1] === "APPLY_CTX";
    /** @param {1 | -1} direction */
    const call = (direction) =>
      this.#search(from, direction, (_, parts) => this.#part(parts[RULE])[0] === "closure");
    /** @param {number} most The frames that are left to wait for the value. */
    const value = (most) =>
      this.#search(from, 1, (frames, parts) => frames <= most && hasValue(parts)) ?? last;
    const depths = () => this.#steps.map(([frames]) => frames);
    return {
      start: () => first,
      end: () => last,
      "previous-call": () => call(-1) ?? first,
      "next-call": () => call(1) ?? last,
      over: () => (hasValue(now) ? from + 1 : value(depth)),
      finish: () => value(Math.max(0, depth - 1)),
      deepest: () => first + depths().reduce((best, d, at, all) => (d > all[best] ? at : best), 0),
      "next-jump": () => jumps.find(({ step }) => step > from)?.step ?? from,
      "previous-jump": () => jumps.findLast(({ step }) => step < from)?.step ?? from,
    };
  }

  /**
   * The nearest step after `from`, or before it, that passes `test`.
   * @param {number} from
   * @param {1 | -1} direction
   * @param {(depth: number, parts: number[]) => boolean} test
   */
  #search(from, direction, test) {
    const { first } = this.outline;
    for (let step = from + direction; this.#steps[step - first]; step += direction) {
      if (test(...this.#steps[step - first])) return step;
    }
    return undefined;
  }
}
