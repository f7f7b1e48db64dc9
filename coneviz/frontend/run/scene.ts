/** A scene as the browser reads it. `coneviz/scenes/scene.py` explains each field. */

import type { Camera } from "../draw";
import type { Own } from "./own_data";
import { type Numbers, Table } from "./table";

const VERSION = 1;

/** In the order of `coneviz.trace.KINDS`, `PHASES` and `EVIDENCE_KINDS`. */
export const KINDS = [
  "start",
  "perceptron",
  "improvement",
  "ellipsoid",
  "near",
  "restart",
  "outside",
  "inside",
  "rescaling",
  "stop",
  "hull",
  "enclosure",
  "carry",
  "deep",
] as const;
export const PHASES = [
  "perceptron",
  "improvement",
  "rescaling",
  "ellipsoid",
  "stop",
  "hull",
  "function",
] as const;
export const EVIDENCE = ["rows", "inside", "eigenvalue", "projection", "presumed", "run"] as const;

export type Kind = (typeof KINDS)[number];
export type Phase = (typeof PHASES)[number];

export interface Outline {
  rays: Table;
  inside: Table;
}

export interface CutTable {
  terms: "row" | "second_order" | "semidefinite" | "general";
  steps: Numbers;
  columns: Record<"row" | "residual" | "margin" | "rank" | "product", Numbers> &
    Record<"multiplier" | "multiplier_norms" | "image_norms" | "eigenvalues" | "v", Table>;
}

export interface Refutation {
  parts: Table;
  flat: Table;
  names: string[];
  proved: boolean;
  residual: number;
  width_bound: number | null;
}

export interface Scene {
  name: string;
  n: number;
  dim: 2 | 3;
  axes: string[];
  method: string;
  oracle: string;
  sigma: number;
  least_depth: number;
  perceptron_cap: number;
  target: number;
  status: "solved" | "infeasible" | "undecided";
  message: string;
  answer: [string, number | null][];
  answer_slacks: Numbers;
  blocks: string[];
  inner: boolean;
  camera: Camera;
  steps: Record<"kind" | "phase" | "frame" | "block" | "calls", Numbers> &
    Record<"length" | "depth" | "cosine" | "scale" | "clock", Numbers> &
    Record<"x" | "d", Table>;
  frames: Record<"lower" | "upper" | "bound" | "reach", Numbers> &
    Record<"center" | "axes" | "basis", Table>;
  outlines: {
    cone: Outline | null;
    dual: Outline | null;
    blocks: (Outline | null)[];
    near: Table;
    far: Table;
  } | null;
  slices:
    | (Record<"at" | "basis" | "rays" | "slack" | "slack_block", Table> &
        Record<"outlined" | "outline", Numbers>)
    | null;
  method_data: Record<string, unknown>;
  cuts: (CutTable | null)[];
  evidence: { step: Numbers; kind: Numbers; block: Numbers; numbers: Table };
  refutation: Refutation | null;
  own: Own | null;
}

/** What `coneviz.scenes.wire` sends. A buffer is binary from a kernel, and base64 in a file. */
export type Wire = { version: number };

interface WireArray {
  dtype: keyof typeof ARRAY_TYPES;
  shape: number[];
  data: DataView<ArrayBuffer> | string;
}

const ARRAY_TYPES = { float64: Float64Array, int32: Int32Array, uint8: Uint8Array };

export function readScene(wire: Wire): Scene {
  if (wire.version !== VERSION) {
    throw new Error("This player and its run come from different versions. Rebuild coneviz.");
  }
  return readWire(wire) as Scene;
}

/** Any part of a scene, with its buffers as arrays. */
export function readWire(value: unknown): unknown {
  if (value === null || typeof value !== "object") return value;
  if (Array.isArray(value)) return value.map(readWire);
  if ("dtype" in value) {
    const { dtype, shape, data } = value as WireArray;
    const numbers = new ARRAY_TYPES[dtype](bufferOf(data));
    return shape.length === 1 ? numbers : new Table(numbers, shape);
  }
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, readWire(item)]));
}

/** A copy, since a message's buffers need not be aligned for float64. */
function bufferOf(data: WireArray["data"]): ArrayBuffer {
  if (typeof data !== "string") {
    return data.buffer.slice(data.byteOffset, data.byteOffset + data.byteLength);
  }
  // Where it exists, this is far quicker than the loop, above all in the engine of print.
  const { fromBase64 } = Uint8Array as { fromBase64?(text: string): Uint8Array<ArrayBuffer> };
  if (fromBase64) return fromBase64(data).buffer;
  const text = atob(data);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes.buffer;
}
