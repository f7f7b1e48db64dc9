/** What a picture is measured against: the unit sphere, numbered axes, and a scale bar. */

import { ticks } from "d3-array";
import { formatNumber, formatTicks } from "./numbers";
import { inkOf, Layer, type Picture } from "./picture";
import type { Pixel } from "./pixels";
import { columnsOf, graticule } from "./round";
import type { Axes, Globe, ScaleBar } from "./shapes";
import { GRATICULE } from "./sphere";
import { color } from "./theme";
import { flatArc, ORIGIN, times } from "./vectors";

export function addGlobe(picture: Picture, shape: Globe): void {
  const { view, pen } = picture;
  const outline = flatArc(1);
  const columns = columnsOf(picture, undefined);
  const axes = shape.axes === false ? [] : columns.slice(0, view.dim);
  const line = (alpha: number) => ({ color: inkOf(shape), width: 1, alpha, quiet: true });

  picture.add(shape, Layer.backdrop, () => {
    picture.fill([outline], color("panel"), 1);
    if (view.dim === 3) {
      const equator = graticule(columns, ORIGIN, GRATICULE.slice(0, 1));
      picture.stroke(graticule(columns, ORIGIN).near, line(0.15));
      picture.stroke(equator.near, line(0.3));
      picture.stroke(equator.far, { ...line(0.25), dashed: true });
    }
    picture.stroke([outline], { ...line(0.55), width: 1.2, quiet: false });
    const spokes = axes.map((axis) => [view.dim === 2 ? times(axis, -1) : ORIGIN, axis]);
    picture.stroke(spokes, line(view.dim === 2 ? 0.35 : 0.5));
  });
  picture.add(shape, Layer.markers, () => {
    pen.markers([view.pixel(ORIGIN)], "dot", color("ink"), 2.6);
  });
  axes.forEach((axis, i) => {
    const text = (shape.names ?? ["x₁", "x₂", "x₃"])[i];
    const anchors = [picture.beside(axis)];
    if (text)
      picture.labels.push({ text, color: inkOf(shape), anchors, size: 0.8, optional: true });
  });
  picture.label(shape, [picture.beside([-0.71, -0.71, 0]), picture.beside([0.71, -0.71, 0])]);
}

export function addAxes(picture: Picture, shape: Axes): void {
  const { view, pen } = picture;
  const { width, height, em } = pen;
  const [left, top] = view.underPixel([0, 0]);
  const [right, bottom] = view.underPixel([width, height]);
  const [across, up] = shape.units ?? [1, 1];
  const fitting = (from: number, to: number, room: number) => {
    const longest = Math.max(...formatTicks(ticks(from, to, 5)).map((text) => text.length));
    return ticks(from, to, room / (Math.max(5.5, longest) * em));
  };
  const xs = fitting(left * across, right * across, width);
  const ys = ticks(bottom * up, top * up, height / (5.5 * em));
  const column = (x: number) => Math.round(view.pixel([x / across, 0, 0])[0]) + 0.5;
  const row = (y: number) => Math.round(view.pixel([0, y / up, 0])[1]) + 0.5;
  const upright = (x: number): Pixel[] => [
    [column(x), 0],
    [column(x), height],
  ];
  const level = (y: number): Pixel[] => [
    [0, row(y)],
    [width, row(y)],
  ];
  const write = (text: string, place: (width: number) => Pixel, weight = 400) => {
    const words = pen.words(text, 0.88, weight);
    const [x, y] = place(words.width);
    const box = { left: x, top: y - words.height / 2, width: words.width, height: words.height };
    if (!text || x < 0 || x + words.width > width || box.top < 0) return;
    pen.write(words, x, y, inkOf(shape), true);
    picture.reserved.push(box);
  };

  picture.add(shape, Layer.axes, () => {
    const line = { color: inkOf(shape), width: 1, quiet: true };
    pen.stroke([...xs.map(upright), ...ys.map(level)], { ...line, alpha: 0.14 });
    pen.stroke([upright(0), level(0)], { ...line, alpha: 0.5 });
    formatTicks(xs).forEach((text, i) => {
      const x = column(xs[i]);
      if (x > 2.5 * em) write(text, (size) => [x - size / 2, height - 0.7 * em]);
    });
    formatTicks(ys).forEach((text, i) => {
      const y = row(ys[i]);
      if (y < height - 1.8 * em && y > 2 * em) write(text, () => [0.3 * em, y]);
    });
    write(shape.names?.[0] ?? "", (size) => [width - size - 0.4 * em, height - 2 * em], 600);
    write(shape.names?.[1] ?? "", () => [0.3 * em, 0.8 * em], 600);
  });
}

export function addScaleBar(picture: Picture, shape: ScaleBar): void {
  const { pen } = picture;
  const perPixel = (shape.unit ?? 1) / picture.view.scale;
  const longest = Math.min(0.36 * pen.width, 9 * pen.em) * perPixel;
  if (!(longest > 0 && Number.isFinite(longest))) return;
  const power = 10 ** Math.floor(Math.log10(longest));
  const length = power * ([5, 2].find((factor) => factor * power <= longest) ?? 1);
  const [left, y, tick] = [0.7 * pen.em, pen.height - 0.8 * pen.em, 0.25 * pen.em];
  const right = left + length / perPixel;
  const words = pen.words([formatNumber(length), shape.label].join(" ").trim(), 0.9, 600);
  const top = y - 1.5 * pen.em;
  picture.reserved.push({
    left,
    top,
    width: Math.max(right - left, words.width),
    height: 2 * pen.em,
  });
  picture.add(shape, Layer.markers, () => {
    const bar: Pixel[] = [
      [left, y - tick],
      [left, y],
      [right, y],
      [right, y - tick],
    ];
    pen.stroke([bar], { color: inkOf(shape), width: 1.6 });
    pen.write(
      words,
      left + Math.max(right - left - words.width, 0) / 2,
      y - 0.9 * pen.em,
      inkOf(shape),
      true,
    );
  });
}
