/** Small graphs and SPARQL queries over them, from a source of random numbers. */
export function generator(random) {
  const pick = (list) => list[random(list.length)];
  const times = (most, make) => Array.from({ length: 1 + random(most) }, make);
  const [node, property, variable] = [() => `:n${random(5)}`, () => `:p${random(3)}`, () => `?${pick("abcd")}`];
  const value = () => (random(4) ? node() : pick(["1", "2", "3", '"x"']));
  const path = () =>
    pick([
      () => `${property()}+`,
      () => `^${property()}`,
      () => `${property()}/${property()}`,
      () => `(${property()}|^${property()})+`,
    ])();
  const triple = () =>
    `${random(5) ? variable() : node()} ${random(8) ? property() : pick([variable, path, path])()} ${random(4) ? variable() : value()} .`;
  const condition = (depth) =>
    pick([
      () => `${variable()} ${pick(["=", "!="])} ${pick([variable, node])()}`,
      () => `${pick(["", "!"])}${pick(["BOUND", "isIRI"])}(${variable()})`,
      () => `${variable()} ${pick(["<", ">="])} 2`,
      () => `CONTAINS(STR(${variable()}), "1")`,
      () => `${variable()} IN (${node()}, ${node()})`,
      () => `${pick(["", "NOT "])}EXISTS { ${triple()} }`,
      () => (depth ? `(${condition(depth - 1)}) ${pick(["&&", "||"])} (${condition(depth - 1)})` : "true"),
    ])();
  let fresh = 0;
  const part = (depth) =>
    depth === 0 || random(2)
      ? triple()
      : pick([
          () => `OPTIONAL ${group(depth - 1)}`,
          () => `MINUS ${group(depth - 1)}`,
          () => `${group(depth - 1)} UNION ${group(depth - 1)}`,
          () => group(depth - 1),
          () => `FILTER(${condition(1)})`,
          () => `FILTER(${condition(1)})`,
          () => `BIND(${variable()} AS ?e${fresh++})`,
          () => `VALUES ${variable()} { ${times(3, () => pick([node, node, () => "UNDEF"])()).join(" ")} }`,
          () => `GRAPH ${pick([":g0", "?g"])} { ${triple()} }`,
          () => `{ SELECT ${pick(["", "DISTINCT"])} ?a ?b ${group(depth - 1)} }`,
          () => `{ SELECT ?a (COUNT(*) AS ?e${fresh++}) { ?a ${property()} ${variable()} . ${triple()} } GROUP BY ?a }`,
        ])();
  const group = (depth) => `{ ${triple()} ${times(3, () => part(depth)).join(" ")} }`;
  const triples = (most) => times(most, () => `${node()} ${property()} ${value()} .`).join(" ");
  return {
    dataset: () =>
      `PREFIX : <http://example.org/> ${triples(25)} ${triples(10)} :g0 { ${triples(8)} } :g1 { ${triples(8)} }`,
    query: () =>
      `PREFIX : <http://example.org/> ${pick(["SELECT *", "SELECT *", "SELECT DISTINCT ?a", "SELECT DISTINCT ?a ?c", "SELECT (COUNT(*) AS ?n)"])} ${group(2)}`,
  };
}
