// SPARQL and SeRQL.
import { SearchLayer } from "./search.js";

export class QueryLayer extends SearchLayer {}
