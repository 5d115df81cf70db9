// Random small ontologies, and what follows from them by the plainest means.
//
// The closure builds a model. Its elements are the individuals, and a typical member of each class, of which only
// what holds of every member is known. Rules are applied to all of it until nothing changes.

export const CLASSES = [..."ABCDEF"];
export const INDIVIDUALS = ["i", "j", "k", "l", "m"];
export const PROPERTIES = ["p", "q", "r"];

/** An axiom is [subject, predicate, object]. A class in it is a name, or an expression such as { some, on }. */
export function randomAxioms(random, count) {
  const pick = (list) => list[random(list.length)];
  const expression = (depth) => {
    const inner = () => (depth < 2 && random(3) === 0 ? expression(depth + 1) : pick(CLASSES));
    return pick([
      () => ({ on: pick(PROPERTIES), some: inner() }),
      () => ({ on: pick(PROPERTIES), some: random(4) ? inner() : "owl:Thing" }),
      () => ({ on: pick(PROPERTIES), value: pick(INDIVIDUALS) }),
      () => ({ all: [pick(CLASSES), depth < 2 ? expression(depth + 1) : pick(CLASSES)] }),
      () => ({ all: [inner(), inner()] }),
      () => ({ any: [inner(), inner()] }),
      () => pick([{ on: pick(PROPERTIES), only: inner() }, { not: inner() }, { oneOf: [pick(INDIVIDUALS)] }]),
    ])();
  };
  const link = () => [pick(INDIVIDUALS), pick(PROPERTIES), pick(INDIVIDUALS)];
  const makers = [
    () => [pick(CLASSES), "rdfs:subClassOf", pick(CLASSES)],
    () => [pick(CLASSES), "rdfs:subClassOf", expression(0)],
    () => [pick(CLASSES), "rdfs:subClassOf", expression(0)],
    () => [pick(CLASSES), "owl:equivalentClass", random(6) ? expression(0) : pick(CLASSES)],
    () => [expression(0), pick(["rdfs:subClassOf", "owl:equivalentClass"]), pick(CLASSES)],
    () => [pick(INDIVIDUALS), "a", pick(CLASSES)],
    () => [pick(INDIVIDUALS), "a", random(3) ? pick(CLASSES) : expression(0)],
    link,
    link,
    () => [pick(PROPERTIES), pick(["rdfs:subPropertyOf", "owl:inverseOf", "owl:equivalentProperty"]), pick(PROPERTIES)],
    () => [pick(PROPERTIES), "a", pick(["owl:SymmetricProperty", "owl:TransitiveProperty"])],
  ];
  return Array.from({ length: count }, () => pick(makers)());
}

function written(part) {
  if (typeof part === "string") return part === "a" || part.includes(":") ? part : `:${part}`;
  const [key] = Object.keys(part).filter((key) => key !== "on");
  const predicate = {
    some: "someValuesFrom",
    value: "hasValue",
    only: "allValuesFrom",
    all: "intersectionOf",
    any: "unionOf",
    not: "complementOf",
    oneOf: "oneOf",
  }[key];
  const object = Array.isArray(part[key]) ? `(${part[key].map(written).join(" ")})` : written(part[key]);
  return `[ ${part.on ? `owl:onProperty :${part.on} ; ` : ""}owl:${predicate} ${object} ]`;
}

export const DECLARATIONS = [
  ...CLASSES.map((name) => `:${name} a owl:Class .`),
  ...PROPERTIES.map((name) => `:${name} a owl:ObjectProperty .`),
  ...INDIVIDUALS.map((name) => `:${name} a owl:NamedIndividual .`),
].join("\n");

export const turtleOf = (axioms) => axioms.map((axiom) => `${axiom.map(written).join(" ")} .`).join("\n");

const inverse = (property) => (property.startsWith("^") ? property.slice(1) : `^${property}`);

/** `isA(element, class)`, and `ends(element, property)`, where a class as an element is its typical member. */
export function closureOf(axioms) {
  const expressions = new Set();
  const collect = (part) => {
    if (typeof part !== "object") return;
    expressions.add(part);
    for (const inner of [part.some, ...(part.all ?? part.any ?? [])]) collect(inner);
  };
  axioms.flat().forEach(collect);
  const classes = [...CLASSES, "owl:Thing", ...expressions];
  const types = new Map([...INDIVIDUALS, ...classes].map((element) => [element, new Set(["owl:Thing", element])]));
  const directed = PROPERTIES.flatMap((property) => [property, inverse(property)]);
  const links = new Map([...types.keys()].map((element) => [element, new Map(directed.map((p) => [p, new Set()]))]));
  const isA = (element, cls) => types.get(element).has(cls);
  const ends = (element, property) => [...links.get(element).get(property)];

  const [below, implies, transitive] = [[], [], []];
  for (const [subject, predicate, object] of axioms) {
    if (predicate === "rdfs:subClassOf") below.push([subject, object]);
    else if (predicate === "owl:equivalentClass") below.push([subject, object], [object, subject]);
    else if (predicate === "rdfs:subPropertyOf") implies.push([subject, object]);
    else if (predicate === "owl:equivalentProperty") implies.push([subject, object], [object, subject]);
    else if (predicate === "owl:inverseOf") implies.push([subject, inverse(object)], [object, inverse(subject)]);
    else if (object === "owl:SymmetricProperty") implies.push([subject, inverse(subject)]);
    else if (object === "owl:TransitiveProperty") transitive.push(subject, inverse(subject));
    else if (predicate === "a") types.get(subject).add(object);
    else {
      links.get(subject).get(predicate).add(object);
      links.get(object).get(inverse(predicate)).add(subject);
    }
  }
  implies.push(...implies.map((pair) => pair.map(inverse)));

  for (let grown = true; grown; ) {
    grown = false;
    const add = (set, item) => {
      grown ||= !set.has(item);
      set.add(item);
    };
    for (const [element, own] of types) {
      const link = (property, end, from = element) => add(links.get(from).get(property), end);
      for (const [lower, upper] of below) if (own.has(lower)) add(own, upper);
      for (const expression of expressions) {
        const { on, some, value, all, any, oneOf } = expression;
        if (own.has(expression)) {
          for (const part of all ?? []) add(own, part);
          if (some ?? value) link(on, some ?? value);
          // A class may be empty, and its typical member stands for many, so only an individual's link turns round.
          if (value && INDIVIDUALS.includes(element)) link(inverse(on), element, value);
        }
        const meets =
          all?.every((part) => own.has(part)) ||
          any?.some((part) => own.has(part)) ||
          oneOf?.includes(element) ||
          (some && ends(element, on).some((end) => isA(end, some))) ||
          (value && ends(element, on).includes(value));
        if (meets) add(own, expression);
      }
      for (const [lower, upper] of implies) for (const end of ends(element, lower)) link(upper, end);
      for (const property of transitive)
        for (const end of ends(element, property).flatMap((middle) => ends(middle, property))) link(property, end);
    }
  }
  return { isA, ends };
}
