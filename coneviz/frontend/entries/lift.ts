/** The browser side of `coneviz.widgets.own.LiftFigure`. */

import type { RenderProps } from "@anywidget/types";
import { installTheme } from "../draw";
import type { Lift } from "../own/data";
import { LiftControls, OwnFrame } from "../own/frame";
import { LIFT_CAMERA, liftDrawing } from "../own/lift";
import { readWire } from "../player/scene";

interface Traits {
  progress: number;
  height: number;
  _lift: object;
}

function render({ model, el }: RenderProps<Traits>) {
  installTheme();
  const frame = new OwnFrame();
  const { element, stage } = frame;
  let lift: Lift | undefined;
  let camera = LIFT_CAMERA;
  const controls = new LiftControls(() => {
    const { progress } = controls;
    element.style.height = `${model.get("height")}px`;
    if (lift) frame.show(liftDrawing(lift, progress, camera));
    element.dataset.lift = String(progress);
    if (progress === 0 || progress === 1) tell();
  });
  const tell = () => {
    if (model.get("progress") === controls.progress) return;
    model.set("progress", controls.progress);
    model.save_changes();
  };
  const follow = () => {
    const wire = model.get("_lift");
    lift = Object.keys(wire).length > 0 ? (readWire(wire) as Lift) : undefined;
    controls.go(model.get("progress"));
  };
  el.classList.add("coneviz-host");
  element.style.fontSize = "15px";
  el.append(element);
  frame.tools.append(controls.button, controls.slider);
  controls.slider.addEventListener("change", tell);
  stage.home = LIFT_CAMERA;
  stage.onCamera = (turned) => {
    camera = turned;
  };
  const changes = ["_lift", "progress", "height"].map((name) => `change:${name}`);
  for (const change of changes) model.on(change, follow);
  follow();
  return () => {
    for (const change of changes) model.off(change, follow);
    controls.halt();
    stage.destroy();
  };
}

export default { render };
