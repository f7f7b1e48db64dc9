/** Places on a picture, in CSS pixels from its top left corner. */

export type Pixel = readonly [number, number];
export type Lines = readonly (readonly Pixel[])[];

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** The way round a box, back to its first corner. */
export function border({ left, top, width, height }: Box): Pixel[] {
  const [right, bottom] = [left + width, top + height];
  return [
    [left, top],
    [right, top],
    [right, bottom],
    [left, bottom],
    [left, top],
  ];
}
