// What is said of one resource, sorted into the parts of an article.
import type * as RDF from "@rdfjs/types";
import { factory } from "trefoil/pages";
import { isCode, localName } from "#display/names";
import { type Group, groupsOf } from "../../read/groups";
import { distinct, isBlank, type Named, primaryTag, type Reader } from "../../read/reader";
import {
  byDescriptiveness,
  isModelling,
  isStandard,
  isTechnical,
  isWebAddress,
  namesPicture,
  PICTURE_FILES,
  type Role,
  type RoleOf,
  readRoles,
  repeatsWikidata,
  SKOS_XL,
} from "../../read/vocabulary";
import { isForeign, readValue, textOf } from "./values";

/** A property with its values. Their labels have not been read yet. */
export interface Row {
  predicate: RDF.Term;
  name: Named;
  /** Whether it is for specialists: it is about the record or a picture's address, or the data does not say what its code stands for. */
  isTechnical: boolean;
  objects: RDF.Term[];
  /** How many more values it has, which only the triples show. */
  unread: number;
}

export interface Article {
  term: RDF.Term;
  title: string;
  isKnown: boolean;
  roleOf: RoleOf;
  classes: Named[];
  synonyms: RDF.Literal[];
  /** Its name in each other language. */
  translations: RDF.Literal[];
  descriptions: RDF.Literal[];
  /** The class expressions that it falls under, such as "part of some lung". */
  traits: RDF.Term[];
  rows: Row[];
}

const BATCH = 500;
const MAX_DESCRIPTIONS = 3;
const MAX_LABEL_NODES = 60;

const isLiteral = (term: RDF.Term): term is RDF.Literal => term.termType === "Literal";
const objectsOf = ({ quads }: Group): RDF.Term[] =>
  distinct(quads.toSorted((one, other) => (one.line ?? 0) - (other.line ?? 0)).map((quad) => quad.object));
const uniqueBy = <T>(items: T[], key: (item: T) => string): T[] =>
  items.filter((item, at) => items.findIndex((other) => key(other) === key(item)) === at);

/** The texts among some values, with those of SKOS-XL's label nodes. */
async function textsOf(reader: Reader, groups: Group[]): Promise<RDF.Literal[]> {
  const nodes = groups
    .filter(({ predicate }) => predicate.value.startsWith(SKOS_XL))
    .flatMap(objectsOf)
    .filter((term) => !isLiteral(term));
  const forms = await Promise.all(
    nodes
      .slice(0, MAX_LABEL_NODES)
      .map((subject) => reader.triples({ subject, predicate: `${SKOS_XL}literalForm` }, 1)),
  );
  return [...groups.flatMap(objectsOf), ...forms.flat().map((quad) => quad.object)].filter(isLiteral);
}

async function titleOf(reader: Reader, term: RDF.Term): Promise<string> {
  const named = await reader.name(term);
  return isBlank(term) && !named.hasLabel ? textOf(await readValue(reader, term, undefined, [])) : named.label;
}

/** Dates come first, then links to other things, then numbers, and last what is mostly codes, notes and web addresses. */
function rankOf({ objects: [first] }: Row, subject: RDF.Term): number {
  if (!first) return 4;
  if (!isLiteral(first)) return isForeign(first, subject) ? 3 : 1;
  if (/#(date|dateTime|gYear)$/.test(first.datatype.value)) return 0;
  return /#(string|langString)$/.test(first.datatype.value) ? 3 : 2;
}

export async function readArticle(reader: Reader, term: RDF.Term): Promise<Article> {
  const { store, signal } = reader;
  const [title, roleOf, groups] = await Promise.all([
    titleOf(reader, term),
    readRoles(store, signal),
    groupsOf(store, { subject: term }, BATCH, signal),
  ]);
  const stated = new Set(groups.map(({ predicate }) => predicate.value));
  const roleHere = ({ predicate: { value }, quads }: Group): Role => {
    if (repeatsWikidata(value, stated)) return "hidden";
    const isTitle =
      /^(name|title|label)$/i.test(localName(value)) && quads.some(({ object }) => object.value === title);
    return isTitle && roleOf(value) === "fact" ? "name" : roleOf(value);
  };
  const having = (role: Role): Group[] => groups.filter((group) => roleHere(group) === role);

  const types = distinct(having("type").flatMap(objectsOf)).filter((type) => !isLiteral(type));
  const namedTypes = types.filter((type) => !isBlank(type) && !isModelling(type));
  const ownTypes = namedTypes.filter((type) => !isStandard(type));
  const [classes, names, synonyms, isKnown] = await Promise.all([
    Promise.all((ownTypes.length > 0 ? ownTypes : namedTypes).map((type) => reader.name(type))),
    textsOf(reader, having("name")),
    textsOf(reader, having("synonym")),
    groups.length > 0 ||
      Promise.all([reader.count({ object: term }), reader.count({ predicate: term })]).then((counts) =>
        counts.some(Boolean),
      ),
  ]);
  const readable = reader.inBestLanguage([...names, ...synonyms]);

  const described = having("description").sort(byDescriptiveness);
  const descriptions = uniqueBy(
    reader.inBestLanguage(described.flatMap(objectsOf).filter(isLiteral)),
    ({ value }) => value,
  ).slice(0, MAX_DESCRIPTIONS);

  /** The values that no other part of the article shows. */
  const factsOf = (group: Group): RDF.Term[] => {
    const [role, objects] = [roleHere(group), reader.inBestLanguage(objectsOf(group))];
    if (role === "fact") return objects;
    if (role === "hidden" || group.predicate.value.startsWith(SKOS_XL)) return [];
    if (role === "description")
      return objects.filter((object) => !descriptions.some(({ value }) => value === object.value));
    return objects.filter((object) => isLiteral(object) !== (role === "name" || role === "synonym"));
  };
  const rows = await Promise.all(
    groups
      .map((group) => ({
        predicate: group.predicate,
        objects: factsOf(group),
        unread: group.total - group.quads.length,
      }))
      .filter(({ objects }) => objects.length > 0)
      .map(async (row): Promise<Row> => {
        const name = await reader.propertyName(row.predicate);
        return {
          ...row,
          name,
          isTechnical: isTechnical(row.predicate.value) || namesPicture(row.predicate) || isCode(name.label),
        };
      }),
  );
  return {
    term,
    title,
    isKnown,
    roleOf,
    classes,
    synonyms: uniqueBy([factory.literal(title), ...readable], ({ value }) => value.toLowerCase()).slice(1),
    translations: uniqueBy(
      names.filter((name) => !readable.some(({ language }) => primaryTag(language) === primaryTag(name.language))),
      ({ language }) => primaryTag(language),
    ),
    descriptions,
    traits: [...having("broader").flatMap(objectsOf), ...types].filter(isBlank),
    rows: rows.sort((one, other) => rankOf(one, term) - rankOf(other, term)),
  };
}

/** The web address of the first picture that the article's facts name. */
export async function readPicture(reader: Reader, { rows }: Article): Promise<string | undefined> {
  const candidates = rows.filter(({ predicate }) => namesPicture(predicate)).flatMap((row) => row.objects);
  for (const picture of candidates.slice(0, 5)) {
    const isResource = picture.termType === "NamedNode" || isBlank(picture);
    const files = isResource
      ? await Promise.all(PICTURE_FILES.map((predicate) => reader.triples({ subject: picture, predicate }, 1)))
      : [];
    const address = [...files.flat().map((quad) => quad.object.value), picture.value].find(isWebAddress);
    // Wikimedia Commons would send the original, which may have many megabytes.
    if (address)
      return address.replace(
        /^https?(:\/\/commons\.wikimedia\.org\/wiki\/Special:FilePath\/[^?#]+)$/,
        "https$1?width=500",
      );
  }
  return undefined;
}
