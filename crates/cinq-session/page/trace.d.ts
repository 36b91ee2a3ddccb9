// The page's data: the JSON trace of docs/trace-format.md, with a longer closing line.

export type Value = string | { ref: number };
export type Binding = { name: string; value: Value };
export type Source = { id: number; name: string; text: string };
export type Written = { stream: string; text: string };

export type WrittenExp = {
  id: number;
  text: string;
  source: number;
  start: number;
  end: number;
  line: number;
};
export type Exp = WrittenExp | { id: number; library: string };

export type Frame = {
  id: number;
  below: number;
  tag: string;
  form: number;
  hole: number;
  values?: Value[];
  env?: number;
  text: string;
  waiting: string;
};

export type Env = { id: number; parent: number; exp: number; name?: string; bindings: Binding[] };

export type HeapObject = {
  id: number;
  kind: string;
  name?: string;
  text?: string;
  items?: Value[];
  fields?: string[];
  exp?: number;
  env?: number;
  ctx?: number;
};

export type Store =
  | { env: number; name: string; value: Value }
  | { object: number; index: number; items: Value[]; length: number }
  | { object: number; index: number; text: string }
  | { object: number; becomes: HeapObject };

/** The header's state or a record. A state has `ctx` and `globals`; a record has `rule`. */
export type Step = {
  step: number;
  depth: number;
  ctx?: number;
  globals?: Binding[];
  rule?: string;
  says?: number;
  at?: number;
  pop?: number;
  jump?: number;
  push?: number;
  next: string;
  exp?: number;
  env?: number;
  val?: Value;
  clo?: Value;
  args?: Value[];
  stores?: Store[];
  output?: Written[];
  sources?: Source[];
  exps?: Exp[];
  frames?: Frame[];
  envs?: Env[];
  objects?: HeapObject[];
};

export type Header = {
  language: string;
  variants: { scope: string; call_by: string; tail_calls: boolean };
  state: Step;
};

/** A stretch of steps, with its least and greatest depth. */
export type Bucket = [first: number, last: number, least: number, greatest: number];

export type Closing = {
  name: string;
  earlier_output: string;
  sentences: string[];
  profile: Bucket[];
  end: {
    status: string;
    value: string | null;
    steps: number;
    max_depth: number;
    error: null | {
      message: string;
      file: string | null;
      line: number | null;
      column: number | null;
      help: string | null;
    };
  };
};
