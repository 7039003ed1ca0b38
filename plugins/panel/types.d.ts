// What Polyband and the page tell each other, for scripts/check-page. The Java side is in Messages, Publisher and Routes.

/** Null stands for a gain that an effect does not tell. */
type Decibels = (number | null)[];

/** Hz and dB. */
type Point = [number, number];

interface Parameter {
  name: string;
  unit: "hz" | "db" | "ms" | "number" | "switch" | "choice" | "text" | "channels" | "curve";
  /** An infinite limit comes as text. */
  min: number | string;
  max: number | string;
  initial: string;
  /** Giving it again acts again. */
  command?: boolean;
  help: string;
  choices: string[];
}

interface Effect {
  id: number;
  name: string;
  summary: string;
  /** As in a chain file. */
  line: string;
  parameters: Parameter[];
  values: Record<string, string>;
  /** How often each command has been given. */
  commands: Record<string, number>;
  /** The automation and the MIDI controller of those names and frequencies that have one, as they are written. */
  timelines: Record<string, string>;
  controllers: Record<string, string>;
  points: Point[];
  warnings: string[];
  /** The edges of the groups that a frame's gains are for. */
  groupsHz: [number, number][];
  /** The gain that a curve achieves, in equal steps along the axis. */
  response: Decibels;
}

interface Setup {
  type: "setup";
  rateHz: number;
  channels: number;
  /** Whether the run hears MIDI. */
  midi: boolean;
  bandTopsHz: number[];
  shipped: string[];
  /** The chains of earlier runs, the latest first, with when they were last changed. */
  earlier: { time: number; names: string[] }[];
  plugins: { name: string; summary: string; addable: boolean }[];
}

interface Chain {
  type: "chain";
  /** It holds every change that was answered with this revision or a lower one. */
  revision: number;
  mix: number;
  bypass: boolean;
  /** Which page can undo or redo. */
  history: { page: string; undo: boolean; redo: boolean };
  /** As it would be saved. */
  file: string;
  effects: Effect[];
}

interface Status {
  type: "status";
  running: boolean;
  latencyMs: number;
  load: number;
  dropouts: number;
  clipped: number;
  /** By the id of its place on the page. Silence comes as text. */
  loudness: Record<string, number | string>;
  warnings: string[];
}

interface Frame {
  type: "frame";
  input: number[];
  output: number[];
  bands: number[];
  /** By the effect's id. */
  gains: Record<number, Decibels>;
}

type Message = Setup | Chain | Status | Frame;

type Change =
  | { op: "set"; id: number; values: Record<string, string>; points?: Point[] }
  | { op: "add" | "shipped"; name: string }
  | { op: "remove"; id: number }
  | { op: "move"; id: number; to: number }
  | { op: "mix" | "bypass"; value: string }
  | { op: "undo" | "redo" | "remeasure" }
  | { op: "earlier"; index: number }
  | { op: "load"; file: ArrayBuffer };

/** A part of the page that shows one value. */
interface Control {
  element: HTMLElement;
  /** A command also hears how often it has been given. */
  update(value: string, times?: number): unknown;
}
