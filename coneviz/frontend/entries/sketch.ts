/** The browser side of `coneviz.widgets.sketch.Sketch`. */

import type { AnyModel, RenderProps } from "@anywidget/types";
import { type Bounds, type Camera, type Shape, Stage } from "../draw";
import { validCamera } from "../draw/camera";
import { type Handle, Handles, shapesOf } from "../draw/handles";
import { child } from "../draw/surface";
import { Requests } from "../page/requests";
import { savingAtRest } from "../page/resting";
import { saveMenu } from "../print/saving";

interface Traits {
  camera: Camera;
  height: number;
  legend: boolean;
  _home: Camera;
  _backdrop: Shape[];
  _picture: {
    dim: 2 | 3;
    shapes: Shape[];
    handles: Handle[];
    title: string;
    description: string;
    bounds?: Bounds | null;
    clickable?: boolean;
  };
}

type Move =
  | { type: "drag"; id: string; at: number[]; done: boolean }
  | { type: "click"; at: number[]; shift: boolean };

const dragOf = (id: string) => (move: Move) => move.type === "drag" && move.id === id;

function render({ model, el }: RenderProps<Traits>) {
  el.classList.add("coneviz-host");
  const root = child(el, "div", "coneviz-sketch");
  const stage = new Stage(root, { dim: model.get("_picture").dim });
  const drawing = () => stage.drawing;
  stage.buttons.append(saveMenu(model as AnyModel, stage.element, stage.surface, drawing));
  const requests = new Requests<Move>(model, () => {
    // While a handle is held, it stays under the pointer whatever the kernel says.
    if (handles.held === undefined) drawSoon();
    else root.dataset.busy = String(requests.busy || frame !== 0);
  });
  /** Handles that the user has moved further than the kernel knows. */
  const ahead = new Map<string, number[]>();
  const save = savingAtRest(model);
  let frame = 0;

  const handles = new Handles(stage, (id, at, done) => {
    ahead.set(id, at);
    requests.post({ type: "drag", id, at, done }, { replaces: dragOf(id) });
    drawSoon();
  });

  /** A move, the kernel's new picture and its answer often come in one frame, and share a draw. */
  function drawSoon() {
    root.dataset.busy = "true";
    frame ||= requestAnimationFrame(draw);
  }

  function draw() {
    frame = 0;
    const picture = model.get("_picture");
    const { dim, title, description } = picture;
    for (const [id, at] of ahead) {
      if (at.length !== dim || !(requests.unanswered.some(dragOf(id)) || handles.held === id))
        ahead.delete(id);
    }
    const shown = picture.handles.map((one) => ({ ...one, at: ahead.get(one.id) ?? one.at }));
    root.style.height = `${model.get("height")}px`;
    root.dataset.clickable = String(picture.clickable ?? false);
    stage.home = validCamera(model.get("_home"));
    const bounds = picture.bounds ?? undefined;
    stage.configure({ dim, title, description, bounds, legend: model.get("legend") });
    handles.show(shown);
    stage.draw([...model.get("_backdrop"), ...picture.shapes, ...shown.flatMap(shapesOf)]);
    root.dataset.busy = String(requests.busy);
  }

  const followCamera = () => {
    stage.camera = model.get("camera");
  };
  stage.onDrawn = () => handles.place();
  stage.onClick = (at, event) => {
    if (!model.get("_picture").clickable) return;
    requests.post({ type: "click", at, shift: event.shiftKey });
    drawSoon();
  };
  stage.onCamera = (camera) => {
    model.set("camera", camera);
    save();
  };

  const changes = ["_picture", "_backdrop", "_home", "height", "legend"].map(
    (name) => `change:${name}`,
  );
  for (const change of changes) model.on(change, drawSoon);
  model.on("change:camera", followCamera);
  followCamera();
  draw();

  return () => {
    handles.release();
    requests.close();
    for (const change of changes) model.off(change, drawSoon);
    model.off("change:camera", followCamera);
    cancelAnimationFrame(frame);
    stage.destroy();
  };
}

export default { render };
