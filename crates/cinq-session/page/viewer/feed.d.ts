// What the viewer needs of a run. The data is that of `cinq_session::scene`, which decides all that
// is said and drawn. The viewer only lays it out.

/** A run that can be looked at: a recording, or a live session. Answers may take their time. */
export interface Feed {
  /** The steps that can be shown. A live feed changes it, then calls the viewer's `refresh`. */
  outline: Outline;
  /** The moves that `find` knows. The viewer hides the buttons of the others. */
  moves: MoveName[];
  /** The state after `step`, or after the nearest step that there is. */
  scene(step: number): Promise<Scene>;
  /** The step that `move` leads to from the step `from`. */
  find(from: number, move: Move): Promise<number>;
  /** The process and the calls of a stretch of the run that holds `step`. */
  story(step: number): Promise<Story>;
  /** The depths from one step to another, in at most `most` buckets. */
  depths(from: number, to: number, most: number): Promise<Bucket[]>;
}

export type MoveName =
  | "start"
  | "end"
  | "previous-call"
  | "next-call"
  | "over"
  | "finish"
  | "deepest"
  | "previous-jump"
  | "next-jump";

/** A named move, or one to the next step on a line, whose UTF-8 bytes are `start` to `end`. */
export type Move = MoveName | { source: string; line: number; start: number; end: number };

export type Outline = {
  first: number;
  last: number;
  /** Top-level forms and continuations, which the chart marks. They may be left empty. */
  forms: Form[];
  jumps: Jump[];
  /** Whether to keep room for output. */
  has_output: boolean;
};

/** `peak` is its deepest step, and `why` says what makes it so deep. */
export type Form = {
  first: number;
  last: number;
  text: string;
  peak: number;
  depth: number;
  why: string | null;
};

/** The capture of a continuation, or a re-entry with the step and depth of its capture. */
export type Jump = {
  step: number;
  depth: number;
  is_capture: boolean;
  captured: [step: number, depth: number] | null;
};

/** A stretch of steps, with its least and greatest depth. */
export type Bucket = [first: number, last: number, least: number, greatest: number];

export type Scene = {
  step: number;
  depth: number;
  /** The rule of the last step, and what it did. */
  rule: string;
  sentence: string;
  registers: Registers;
  mark: Mark | null;
  /** The frames of CTX, top first. A deep one has only those near the top. */
  stack: StackRow[];
  diagram: Diagram;
  spotlight: Spotlight;
  /** The end of the output so far, and the part of it that the last step wrote. */
  output: [earlier: string, latest: string];
};

/** A register that the next step does not read is null. */
export type Registers = {
  label: string;
  meaning: string;
  exp: string | null;
  env: string | null;
  val: string | null;
  clo: string | null;
};

export type Source = { name: string; text: string };

/**
 * The expression to mark, from `start` to before `end` in the UTF-8 bytes of its source. Once the
 * run is over its caption is empty, and it only names the source to show.
 */
export type Mark = { source: Source; start: number; end: number; is_exp: boolean; caption: string };

/** `waiting` is such as `(* 3 □)`, `text` such as `(op-ctx-2 * 3)`, and `awaits` is the hole. */
export type StackRow = {
  tag: string;
  text: string;
  waiting: string;
  awaits: string;
  env: string | null;
};

export type Diagram = {
  /** The global environment comes first. */
  frames: EnvFrame[];
  things: Thing[];
  /** What only the registers and CTX hold. */
  loose: Slot[];
  /** What has been left out. */
  notes: string[];
};

export type EnvFrame = {
  /** Such as `global` or `E1`. */
  name: string;
  /** The procedure or form that made it. */
  maker: string;
  state: "global" | "unfinished" | "dropped" | "kept" | "finished";
  /** The nearest frame around it that is drawn, and whether that is its parent. */
  within: string | null;
  is_direct: boolean;
  slots: Slot[];
  note: string;
  says: string;
};

export type Slot = { name: string; cell: Cell; says: string };

/** Text, the empty list, or a pointer to a thing: to one of its pairs, if it is a list. */
export type Cell = string | null | Pointer;
export type Pointer = [thing: number, pair: number];

/** A long list or row has only some of its items. */
export type Item = [position: number, cell: Cell];

export type Thing = { name: string; says: string } & (
  | { kind: "list"; length: number; items: Item[]; tail: Cell; caption: string }
  | { kind: "row"; title: string; length: number; items: Item[]; fields: string[] }
  | { kind: "procedure"; parameters: string; body: string; env: string | null }
  | { kind: "other"; title: string; env: string | null }
);

/** The parts of the diagram that the registers hold, and those that the last step stored into. */
export type Spotlight = {
  current: string | null;
  val: Pointer[];
  clo: Pointer | null;
  stored_slots: [frame: string, name: string][];
  stored_things: Pointer[];
};

export type Story = { first: number; last: number; lines: Line[]; tree: CallTree };

/** A line of the process view, and a remark on it. */
export type Line = { step: number; text: string; note: string | null; starts_form: boolean };

/** As `cinq_session::calls` has it. Parents come before their children. */
export type CallTree = { calls: Call[]; total: number; folded: number };

export type Call = {
  text: string;
  name: string;
  step: number;
  end: number | null;
  parent: number | null;
  tail: boolean;
  resumed: boolean;
  outcome: "returned" | "jump" | "raise" | "unfinished";
  result: string | null;
  repeats: number | null;
  size: number;
  folded: number;
};
