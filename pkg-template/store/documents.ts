// Loading and writing documents.
import { EditLayer } from "./edit.js";

export class DocumentLayer extends EditLayer {}
