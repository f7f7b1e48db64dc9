/** The files that a browser makes by itself: a sheet as SVG, and a PNG of that. */

import { inLight } from "../draw/theme";
import { element } from "../page/dom";
import type { Sheet } from "./sheet";
import { POINTS_PER_PIXEL, svgOf } from "./svg";

export const BROWSER_FORMATS = ["svg", "png"];
const DOTS_PER_INCH = 300;

/** The sheet that `layOut` draws, in one of the `BROWSER_FORMATS`. */
export async function fileOf(layOut: () => Sheet, format: string): Promise<BlobPart[]> {
  const { text, width, height } = inLight(() => svgOf(layOut()));
  if (format === "svg") return [text];
  const image = element("img", { src: `data:image/svg+xml,${encodeURIComponent(text)}` });
  await image.decode();
  const dots = (pixels: number) => Math.round((pixels * POINTS_PER_PIXEL * DOTS_PER_INCH) / 72);
  const canvas = element("canvas", { width: dots(width), height: dots(height) });
  const context = canvas.getContext("2d");
  if (context) context.fillStyle = "white"; // Rounding may leave the last row of dots uncovered.
  context?.fillRect(0, 0, canvas.width, canvas.height);
  context?.drawImage(image, 0, 0, canvas.width, canvas.height);
  const blob = context && (await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve)));
  if (!blob) throw new Error("The browser has no room for the picture. Save it as SVG.");
  return [blob];
}
