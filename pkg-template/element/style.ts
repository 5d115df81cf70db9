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
`;
