/** The drawing kit: a `Stage` draws a list of shapes on a canvas, in 2D or 3D. */

export { type Bounds, type Camera, cameraFacing, DEFAULT_CAMERA } from "./camera";
export type { Marker, Shape, Style, Vec } from "./shapes";
export { Stage, type StageOptions } from "./stage";
export { blockRole, color, currentTheme, installTheme, onTheme, type Role } from "./theme";
