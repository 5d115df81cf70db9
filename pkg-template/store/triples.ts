// Reading triples.
import { StoreCore } from "./core.js";

export class TripleLayer extends StoreCore {}
