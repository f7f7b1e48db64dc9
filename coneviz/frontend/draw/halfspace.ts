/** The boundary of a half-space inside a ball, with one side tinted. */

import { hiddenStrokeOf, inkOf, Layer, type Picture, strokeOf } from "./picture";
import type { HalfSpace } from "./shapes";
import { circle, visiblePart } from "./sphere";
import { flatArc, norm, plus, runs, type Triple, times, unit } from "./vectors";

export function addHalfSpace(picture: Picture, shape: HalfSpace): void {
  const given = picture.view.eye(shape.normal);
  const radius = shape.radius ?? 1;
  const distance = (shape.offset ?? 0) / norm(given);
  if (!(Math.abs(distance) < radius)) return;
  const sign = shape.shade === "removed" ? -1 : 1;
  const add = picture.view.dim === 2 ? addChord : addDisc;
  add(picture, shape, times(unit(given), sign), sign * distance, radius);
}

/** `towards` is the unit normal that points into the tinted side. */
function addChord(picture: Picture, shape: HalfSpace, towards: Triple, at: number, radius: number) {
  const heading = Math.atan2(towards[1], towards[0]);
  const half = Math.acos(at / radius);
  const rim = flatArc(radius, heading - half, heading + half);
  const ends = [rim[0], rim[rim.length - 1]];
  if (shape.shade !== "none") {
    picture.add(shape, Layer.behind, () => {
      picture.fill([rim], inkOf(shape), 0.075);
      picture.stroke(ticks(picture, ends, towards), { ...strokeOf(shape, 1, 0.55), dashed: false });
    });
  }
  picture.add(shape, Layer.inFront, () => picture.stroke([ends], strokeOf(shape, 1.8)));
  picture.label(
    shape,
    ends.map((end) => picture.beside(end)),
  );
}

/** Short strokes along a chord, which mark its tinted side where colour cannot be seen. */
function ticks(picture: Picture, [from, to]: Triple[], towards: Triple): Triple[][] {
  const size = (0.42 * picture.pen.em) / picture.view.scale;
  const along = plus(to, times(from, -1));
  const count = Math.min(Math.floor(norm(along) / (2.2 * size)), 400);
  return Array.from({ length: Math.max(count - 1, 0) }, (_, i) => {
    const foot = plus(from, times(along, (i + 1) / count));
    return [foot, plus(foot, times(towards, size))];
  });
}

function addDisc(picture: Picture, shape: HalfSpace, towards: Triple, at: number, radius: number) {
  const rim = circle(times(towards, at), towards, Math.sqrt(radius ** 2 - at ** 2));
  const halves = runs(rim, (i) => rim[i][2] + rim[i + 1][2] > -1e-9);
  const half = (near: boolean) => halves.filter((run) => run.key === near).map((run) => run.points);
  picture.add(shape, Layer.behind, () => {
    if (shape.shade !== "none") picture.fill(visiblePart(rim, radius, false), inkOf(shape), 0.06);
    picture.stroke(half(false), hiddenStrokeOf(shape));
  });
  // The cone lies on the kept side, so the plane is behind it when that side faces the viewer.
  const keptFacesViewer = towards[2] > 0 === (shape.shade !== "removed");
  picture.add(shape, keptFacesViewer ? Layer.behind : Layer.inFront, () => {
    picture.fill([rim], inkOf(shape), 0.11);
  });
  picture.add(shape, Layer.inFront, () => picture.stroke(half(true), strokeOf(shape, 1.8)));
  const ends = [rim[0], rim[Math.floor(rim.length / 2)]];
  picture.label(
    shape,
    ends.map((end) => picture.beside(end)),
  );
}
