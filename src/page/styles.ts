// The compiler's DOM types are off, as all other code runs in Node.
declare const document: { adoptedStyleSheets?: object[] };
declare const CSSStyleSheet: new () => { replaceSync(text: string): void };

/** The colours and fonts are Swagger UI's own. Its dark theme is a class on `<html>`. */
const STYLES = `
.swagger-ui .xml-outline {
  --text: #3b4151; --quiet: #565b68; --type: #4d4d9e; --link: #1a5fb4; --line: rgba(59, 65, 81, 0.2);
  --chip: rgba(255, 255, 255, 0.55);
  display: block; margin-bottom: 10px; padding: 10px 12px; color: var(--text); font: 12px/1.5 sans-serif;
}
html.dark-mode .swagger-ui .xml-outline {
  --text: #e4e6e6; --quiet: #b7bcbf; --type: #c4a0e8; --link: #51a8ff; --line: #545d61;
  --chip: rgba(255, 255, 255, 0.1);
}
.swagger-ui .xml-outline a { float: right; margin-left: 16px; color: var(--link); }
.swagger-ui .xml-rows {
  display: grid; grid-template-columns: max-content max-content fit-content(20em) minmax(12em, 1fr);
  column-gap: 16px; overflow-x: auto;
}
.swagger-ui .xml-rows :is(ul, li) { display: contents; }
.swagger-ui .xml-row { display: grid; grid-column: 1 / -1; grid-template-columns: subgrid; }
.swagger-ui .xml-row:hover { background: var(--chip); }
.swagger-ui .xml-row > span { padding-block: 2px; overflow-wrap: anywhere; }
.swagger-ui .xml-name {
  padding-left: calc(var(--depth) * 16px + 16px); font-family: monospace; font-weight: 600;
  background: repeating-linear-gradient(to right, transparent 0 6px, var(--line) 6px 7px, transparent 7px 16px)
    0 0 / calc(var(--depth) * 16px) 100% no-repeat;
}
.swagger-ui :is(.xml-attribute, .xml-fixed) .xml-name { font-weight: 400; }
.swagger-ui :is(.xml-choice, .xml-sequence, .xml-text, .xml-open) .xml-name { font-style: italic; font-weight: 400; }
.swagger-ui .xml-occurs { font-family: monospace; }
.swagger-ui .xml-details { min-width: 8em; color: var(--type); }
.swagger-ui .xml-description { white-space: pre-line; }
.swagger-ui .xml-description:empty { display: none; }
.swagger-ui .xml-details:has(+ :empty),
.swagger-ui .xml-rows > ul > li > .xml-row > :is(.xml-details, .xml-description) { grid-column: 3 / -1; }
.swagger-ui :is(.xml-description, .xml-fixed > span),
.swagger-ui :is(.xml-choice, .xml-sequence) > span { color: var(--quiet); }
.swagger-ui .xml-outline code { padding: 0 3px; border-radius: 3px; background: var(--chip); color: var(--text); font: 12px monospace; }
.swagger-ui .xml-outline button { padding: 0; border: 0; background: none; color: inherit; font: inherit; cursor: pointer; }
.swagger-ui .xml-outline :focus-visible { outline: 2px solid var(--link); outline-offset: -1px; }
.swagger-ui .xml-outline .xml-more { color: var(--link); text-decoration: underline; }
.swagger-ui .xml-name button { margin-left: -16px; }
.swagger-ui .xml-name button::before {
  content: ''; display: inline-block; box-sizing: border-box; width: 6px; height: 6px; margin: 0 7px 1px 3px;
  border: solid; border-width: 0 2px 2px 0; transform: rotate(-45deg);
}
.swagger-ui .xml-name button[aria-expanded='true']::before { transform: translateY(-1px) rotate(45deg); }

.swagger-ui .xml-format { display: flex; align-items: center; gap: 16px; margin: 0 0 16px; color: #3b4151; font: 14px sans-serif; }
html.dark-mode .swagger-ui .xml-format { color: #e4e6e6; }
.swagger-ui .xml-format > span { font-weight: 700; }
.swagger-ui .xml-format label { display: flex; align-items: center; gap: 6px; margin: 0; color: inherit; font: inherit; cursor: pointer; }
.swagger-ui .xml-format input { margin: 0; accent-color: #4990e2; cursor: inherit; }
`;

let isAdded = false;

/** A Content-Security-Policy may forbid a `<style>` element, but allows a constructed sheet. */
export function addStyles(): void {
  if (isAdded || !document.adoptedStyleSheets) return;
  isAdded = true;
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(STYLES);
  document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];
}
