// Adding a value to a resource, or changing one.
import type * as RDF from "@rdfjs/types";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { factory, type ReadingStore } from "trefoil/pages";
import type { AsyncStore } from "trefoil/worker";
import { keyOf } from "../route";
import { Combobox, type Suggestion } from "../ui/combobox";
import { Finder } from "../ui/finder";
import { useAnswer, useWorkspace } from "../workspace/context";
import { EditingDialog, resourceNamed } from "./editing-dialog";

const XSD = "http://www.w3.org/2001/XMLSchema#";
const KINDS = { text: "Text", resource: "Another resource", number: "Number", date: "Date" };

/** "typed" keeps the datatype of the value that is changed. */
type Kind = keyof typeof KINDS | "typed";

function kindOf(term: RDF.Term | undefined): Kind {
  if (term?.termType !== "Literal") return term ? "resource" : "text";
  return term.language || term.datatype.value === `${XSD}string` ? "text" : "typed";
}

function literalOf(kind: Kind, text: string, language: string, earlier: RDF.Term | undefined): RDF.Literal {
  const direction = earlier?.termType === "Literal" && language.trim() ? earlier.direction : undefined;
  if (kind === "text") return factory.literal(text, { language: language.trim(), direction });
  if (kind === "typed") return factory.literal(text, (earlier as RDF.Literal).datatype);
  const forms =
    kind === "number"
      ? { integer: /^[+-]?\d+$/, decimal: /^[+-]?\d*\.\d+$/ }
      : { date: /^\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])$/, gYear: /^\d{4}$/ };
  const datatype = Object.entries(forms).find(([, form]) => form.test(text.trim()))?.[0];
  if (!datatype)
    throw new Error(
      kind === "number"
        ? "Write the number like 1250 or 12.5"
        : "Write the date like 1999-12-31, or the year like 1999",
    );
  return factory.literal(text.trim(), factory.namedNode(XSD + datatype));
}

/** The properties to offer: those of the subject's classes, and then common ones. */
async function propertiesFor(
  store: ReadingStore,
  subject: RDF.Term,
  languages: string[],
): Promise<{ property: RDF.Term; label: string }[]> {
  const classes = await store.classesOf(subject, { direct: true });
  const uses = (await Promise.all(classes.slice(0, 5).map((type) => store.propertiesOf(type, { languages })))).flat();
  const usual = await Promise.all(
    ["label", "comment", "seeAlso"].map(async (label) => ({
      label,
      property: factory.namedNode(await store.expand(`rdfs:${label}`)),
    })),
  );
  return [...new Map([...uses, ...usual].map((use) => [use.property.value, use])).values()];
}

export function ValueEditor({
  subject,
  earlier,
  onClose,
}: {
  subject: RDF.Term;
  earlier?: RDF.Quad;
  onClose(): void;
}): JSX.Element {
  const { languages, opened } = useWorkspace();
  const old = earlier?.object;
  const [property, setProperty] = useState<{ text: string; term?: RDF.Term }>({
    text: "",
    ...(earlier && { term: earlier.predicate }),
  });
  const [kind, setKind] = useState(kindOf(old));
  const [text, setText] = useState(old?.termType === "Literal" ? old.value : "");
  const [language, setLanguage] = useState(old?.termType === "Literal" ? old.language : "");
  const [resource, setResource] = useState<RDF.Term | string>(old && old.termType !== "Literal" ? old : "");
  const { value: known = [] } = useAnswer(
    async () => (opened ? propertiesFor(opened.store, subject, languages) : []),
    [],
  );

  const suggest = async (_: ReadingStore, typed: string): Promise<Suggestion[]> =>
    known
      .filter(({ label }) => label.toLowerCase().includes(typed.toLowerCase()))
      .slice(0, 8)
      .map(({ label, property: term }) => ({ label, choose: () => setProperty({ text: label, term }) }));
  const save = async (store: AsyncStore): Promise<void> => {
    const predicate =
      property.term ??
      known.find(({ label }) => label.toLowerCase() === property.text.trim().toLowerCase())?.property ??
      (await resourceNamed(store, property.text, "property"));
    const object =
      kind !== "resource"
        ? literalOf(kind, text, language, old)
        : typeof resource === "string"
          ? await resourceNamed(store, resource, "resource")
          : resource;
    const [name, owner] = await store.labels([predicate, subject], { languages });
    const description = earlier ? `Change ${name} of ${owner}` : `Add ${name} to ${owner}`;
    await store.apply(
      { delete: earlier ? [earlier] : [], add: [{ subject, predicate, object, graph: earlier?.graph }] },
      { description },
    );
  };
  return (
    <EditingDialog title={earlier ? "Change the value" : "Add a value"} save={save} onClose={onClose}>
      {!earlier && (
        <div>
          <span>Property</span>
          <Combobox
            label="Property"
            placeholder="A name, or an IRI for a new property"
            value={property.text}
            suggest={suggest}
            onInput={(typed) => setProperty({ text: typed })}
          />
        </div>
      )}
      <label>
        <span>Kind of value</span>
        <select value={kind} onChange={(event) => setKind(event.currentTarget.value as Kind)}>
          {kindOf(old) === "typed" && (
            <option value="typed">{(old as RDF.Literal).datatype.value.replace(/^.*[#/]/, "")}</option>
          )}
          {Object.entries(KINDS).map(([name, title]) => (
            <option key={name} value={name}>
              {title}
            </option>
          ))}
        </select>
      </label>
      {kind === "resource" ? (
        <div>
          <span>Value</span>
          <Finder
            label="A label or an IRI"
            initial={typeof resource === "string" ? resource : keyOf(resource)}
            onPick={setResource}
            onInput={setResource}
          />
        </div>
      ) : (
        <label>
          <span>Value</span>
          <textarea
            rows={kind === "text" ? 3 : 1}
            required
            value={text}
            onInput={(event) => setText(event.currentTarget.value)}
          />
        </label>
      )}
      {kind === "text" && (
        <label>
          <span>Language, such as en or de (optional)</span>
          <input type="text" value={language} onInput={(event) => setLanguage(event.currentTarget.value)} />
        </label>
      )}
    </EditingDialog>
  );
}
