/** The browser side of `coneviz.widgets.own.LiftFigure`. */

import type { RenderProps } from "@anywidget/types";
import { type Camera, installTheme } from "../draw";
import { LiftControls, OwnFrame } from "../own/frame";
import { LIFT_CAMERA, liftDrawing } from "../own/lift";
import { savingAtRest } from "../page/resting";
import type { Lift } from "../run/own_data";
import { readWire } from "../run/scene";

interface Traits {
  progress: number;
  camera: Partial<Camera>;
  height: number;
  _lift: object;
}

function render({ model, el }: RenderProps<Traits>) {
  installTheme();
  const frame = new OwnFrame();
  const { element, stage } = frame;
  let lift: Lift | undefined;
  const save = savingAtRest(model);
  const draw = () => {
    controls.follow(model.get("progress"));
    element.style.height = `${model.get("height")}px`;
    if (lift) frame.show(liftDrawing(lift, controls.progress, model.get("camera")));
    element.dataset.lift = String(controls.progress);
  };
  const controls = new LiftControls((progress) => {
    model.set("progress", progress);
    save();
  }, draw);
  const load = () => {
    const wire = model.get("_lift");
    lift = Object.keys(wire).length > 0 ? (readWire(wire) as Lift) : undefined;
    draw();
  };
  el.classList.add("coneviz-host");
  element.style.fontSize = "15px";
  el.append(element);
  frame.tools.append(controls.button, controls.slider);
  stage.home = LIFT_CAMERA;
  stage.onCamera = () => {
    model.set("camera", stage.chosenCamera);
    save();
  };
  const changes = ["progress", "camera", "height"].map((name) => `change:${name}`);
  for (const change of changes) model.on(change, draw);
  model.on("change:_lift", load);
  load();
  return () => {
    for (const change of changes) model.off(change, draw);
    model.off("change:_lift", load);
    controls.halt();
    stage.destroy();
  };
}

export default { render };
