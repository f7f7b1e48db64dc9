/** Stands in for a widget's code, which `coneviz.widgets.repeated` sends only once for each kind. */

import type { AnyModel, Initialize, InitializeProps, Render } from "@anywidget/types";

/** The model that holds the code also keeps the module, for the other widgets of its kind. */
type Code = AnyModel<{ script: string }> & { loaded?: Promise<{ default: Definition }> };
type Definition = { initialize?: Initialize; render: Render };

async function load(script: string) {
  const address = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  try {
    return await import(address);
  } finally {
    URL.revokeObjectURL(address);
  }
}

export default () => {
  let borrowed: Render;
  return {
    async initialize(props: InitializeProps<{ _code: string }>) {
      const { model } = props;
      const id = model.get("_code").replace("IPY_MODEL_", "");
      const code = (await model.widget_manager.get_model(id)) as unknown as Code;
      code.loaded ??= load(code.get("script"));
      const definition = (await code.loaded).default;
      borrowed = definition.render;
      await definition.initialize?.(props as InitializeProps);
    },
    render: ((props) => borrowed(props)) as Render,
  };
};
