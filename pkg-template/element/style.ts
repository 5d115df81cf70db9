// The element inherits the page's font and colours. A page can style the rest with `::part()`.
export const STYLE = `
:host { display: block; --line: color-mix(in srgb, currentColor 20%, transparent) }
:host([hidden]) { display: none }
form { display: flex; gap: .5em }
input, button { font: inherit; color: inherit; padding: .5em .8em; border: 1px solid color-mix(in srgb, currentColor 50%, transparent); border-radius: .4em; background: none }
input { flex: 1; min-width: 0 }
button { cursor: pointer }
p { margin: .6em 0; min-height: 1.4em }
.scroll { overflow-x: auto; margin-block: 1em }
table { border-collapse: collapse; width: 100% }
caption { text-align: start; font-weight: 600; padding-bottom: .3em }
th, td { text-align: start; vertical-align: top; padding: .4em 1em .4em 0; border-bottom: 1px solid var(--line) }
th { font-size: .85em }
[part=reading], [part=snippet], [part=facets], [part=chips] { font-size: .9em }
[part=reading]:empty { display: none }
mark { color: inherit; font-weight: 600; background: color-mix(in srgb, gold 30%, transparent) }
[part=other-reading], [part=chip], [part=facet-value] { margin: .15em .3em .15em 0; padding: .2em .7em; border-color: var(--line); border-radius: 1em; text-align: start }
[part=facets] { display: flex; flex-wrap: wrap; gap: .3em 1.2em }
[part=offline]:not([hidden]) { display: flex; flex-wrap: wrap; align-items: center; gap: .3em .8em; font-size: .85em }
details[open] { flex-basis: 100% }
summary { cursor: pointer; padding-block: .25em }
`;
