// Conceptual search.
import { SchemaLayer } from "./schema.js";

export class SearchLayer extends SchemaLayer {}
