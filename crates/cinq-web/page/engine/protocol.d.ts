// The requests of `src/request.rs`, each with its reply.

import type { Bucket, Outline, Scene, Story } from "../../../cinq-session/page/viewer/feed.js";

export type Protocol = {
  menus: [{}, Menus];
  read: [{ name: string }, { text: string | null }];
  "open-link": [{ fragment: string }, Link];
  "make-link": [{ link: Link }, string];
  run: [{ project: Project; chance: Chance }, Outcome];
  "run-on": [{ typed: Typed | null }, Outcome];
  explain: [{ project: Project }, { verdicts: Verdict[]; notes: string[] }];
  trace: [{ project: Project; chance: Chance; format: string }, { remarks: string[] }];
  watch: [{ project: Project; chance: Chance; call: Call | null; until: number | null }, Charted];
  "watch-snapshot": [{ name: string }, Charted];
  "watch-on": [{ typed: Typed | null }, Charted];
  scene: [{ step: number }, Scene];
  story: [{ step: number }, Story];
  find: [{ from: number; heading: Heading }, Found];
  depths: [{ from: number; to: number; most: number }, Bucket[]];
  break: [{ place: string }, Breakpoints];
  unbreak: [{ number: number }, Breakpoints];
  snapshot: [{ step: number }, number];
};

/** What a slice of work has to tell. The last has a reply or a failure. */
export type News = {
  output?: { pieces: [stream: string, text: string][]; is_cut: boolean };
  verdicts?: Verdict[];
  reply?: unknown;
  failure?: Trouble;
  bytes?: Uint8Array<ArrayBuffer>;
  /** The module trapped, with this message, and cannot be used again. */
  trap?: string;
};

export type File = { name: string; text: string };
export type Settings = Record<string, string | boolean | null>;
export type Project = { files: File[]; main: number; settings: Settings };
export type Chance = { seed: number; input: string; input_ended: boolean };
export type Typed = { line: string | null };
export type Call = { text: string; n: number };
export type Bookmark = { chance: Chance; call: Call | null; step: number; view: string };
export type Link = { project: Project; watch?: Bookmark };

export type Menus = {
  examples: { name: string; shows: string; text: string }[];
  formats: { name: string; about: string; extension: string }[];
  choices: Record<string, string[]>;
};

/** A stretch of a file, in the units of JavaScript's strings. */
export type Place = { file: string; from: number; to: number };

/** `report` is what the terminal prints. */
export type Trouble = { message: string; help: string | null; report: string; place: Place | null };

export type Outcome = {
  result: { status: string; steps: number; max_depth: number };
  counts: string;
  error: Trouble | null;
  remark: string | null;
  needs_input: boolean;
  can_go_on: boolean;
};

export type Heading = string | { line: [file: string, line: number] };
export type Charted = { outline: Outline; outcome: Outcome };
export type Found = { step: number; remark: string | null; outline: Outline };
export type Breakpoints = {
  remark: string | null;
  breakpoints: { number: number; text: string }[];
};

export type Mark = { place: Place; text: string; label: string; kind: string };

export type Verdict = {
  name: string;
  /** Such as `(fact k)`. */
  header: string;
  process: string;
  /** Such as `linear recursion · time n · stack n`. */
  summary: string;
  sentences: string[];
  place: Place | null;
  marks: Mark[];
  /** A call that shows the process at a small size. */
  watch: Call | null;
  runs: { n: number; work: number; max_depth: number }[];
};
