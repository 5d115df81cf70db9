// Edits and transactions.
import { QueryLayer } from "./query.js";

export class EditLayer extends QueryLayer {}
