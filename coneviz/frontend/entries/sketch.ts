/** The browser side of `coneviz.widgets.sketch.Sketch`. */

import type { AnyModel, RenderProps } from "@anywidget/types";
import { type Bounds, type Camera, type Shape, Stage } from "../draw";
import { validCamera } from "../draw/camera";
import { type Handle, Handles, shapesOf } from "../draw/handles";
import { type Message, Outbox, savingAtRest } from "../draw/outbox";
import { child } from "../draw/surface";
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

function render({ model, el }: RenderProps<Traits>) {
  el.classList.add("coneviz-host");
  const root = child(el, "div", "coneviz-sketch");
  const stage = new Stage(root, { dim: model.get("_picture").dim });
  const drawing = () => stage.drawing;
  stage.buttons.append(saveMenu(model as AnyModel, stage.element, stage.surface, drawing));
  const outbox = new Outbox((message) => model.send(message));
  /** Handles that the user has moved further than the kernel knows. */
  const ahead = new Map<string, number[]>();
  const save = savingAtRest(model);
  let frame = 0;

  const post = (message: Message) => {
    outbox.post(message);
    drawSoon();
  };
  const handles = new Handles(stage, (id, at, done) => {
    ahead.set(id, at);
    post({ type: "drag", id, at, done });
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
      if (at.length !== dim || !(outbox.owes(id) || handles.held === id)) ahead.delete(id);
    }
    const shown = picture.handles.map((one) => ({ ...one, at: ahead.get(one.id) ?? one.at }));
    root.style.height = `${model.get("height")}px`;
    root.dataset.clickable = String(picture.clickable ?? false);
    stage.home = validCamera(model.get("_home"));
    const bounds = picture.bounds ?? undefined;
    stage.configure({ dim, title, description, bounds, legend: model.get("legend") });
    handles.show(shown);
    stage.draw([...model.get("_backdrop"), ...picture.shapes, ...shown.flatMap(shapesOf)]);
    root.dataset.busy = String(outbox.busy);
  }

  const followCamera = () => {
    stage.camera = model.get("camera");
  };
  const onAnswer = (message: { answered?: string }) => {
    if (!("answered" in message)) return;
    outbox.answered(message.answered);
    // While a handle is held, it stays under the pointer whatever the kernel says.
    if (handles.held === undefined) drawSoon();
    else root.dataset.busy = String(outbox.busy || frame !== 0);
  };
  stage.onDrawn = () => handles.place();
  stage.onClick = (at, event) => {
    if (model.get("_picture").clickable) post({ type: "click", at, shift: event.shiftKey });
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
  model.on("msg:custom", onAnswer);
  followCamera();
  draw();

  return () => {
    handles.release();
    outbox.flush();
    for (const change of changes) model.off(change, drawSoon);
    model.off("change:camera", followCamera);
    model.off("msg:custom", onAnswer);
    cancelAnimationFrame(frame);
    stage.destroy();
  };
}

export default { render };
