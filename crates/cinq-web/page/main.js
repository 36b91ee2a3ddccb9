// Starts the playground from the module and the Worker's code, which the page itself carries.

import { byId } from "../../cinq-session/page/viewer/dom.js";
import { loadModule } from "./engine/client.js";
import { Playground, notify } from "./playground.js";

function switchTheme() {
  const { dataset } = document.documentElement;
  const preferred = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  dataset.theme = (dataset.theme ?? preferred) === "dark" ? "light" : "dark";
}

async function start() {
  const [module, worker] = ["module", "worker"].map((id) => byId(id).textContent ?? "");
  const startClient = await loadModule(module, worker);
  const client = startClient();
  const menus = await client.ask("menus", {});
  // Nothing can be typed until there is a file to keep it in.
  await new Playground(startClient, client, menus).followAddress();
  byId("loading").hidden = true;
  byId("page").hidden = false;
}

byId("theme").addEventListener("click", switchTheme);
addEventListener("unhandledrejection", ({ reason }) => notify(reason));
start().catch((error) => {
  byId("loading").textContent = `This browser cannot start cinq, or the file is damaged. ${error}`;
});
