// The start of the page.
import { render } from "preact";
import { App } from "./app";
import logo from "./logo.svg";
import "./styles/base.css";
import "./styles/shell.css";
import "./styles/search.css";
import { readSettings } from "./workspace/settings";

// As a file, the icon would be fetched again at every change of the address.
document.querySelector("link[rel=icon]")?.setAttribute("href", logo);
// Some browsers can be set to run a page from disk.
document.getElementById("from-disk")?.remove();
render(<App settings={await readSettings()} />, document.getElementById("app") as HTMLElement);
