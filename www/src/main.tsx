// The start of the page.
import { render } from "preact";
import { App } from "./app";
import "./styles/base.css";
import "./styles/shell.css";
import "./styles/views.css";
import { readSettings } from "./workspace/settings";

render(<App settings={await readSettings()} />, document.getElementById("app") as HTMLElement);

navigator.serviceWorker?.register("service-worker.js").catch((error) => console.warn("The site cannot be kept for use offline:", error));
