// Hierarchies and labels.
import { TripleLayer } from "./triples.js";

export class SchemaLayer extends TripleLayer {}
