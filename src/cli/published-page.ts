// The page that `zmin publish` writes. It has no inline script or style, and every address in it is relative.

/** Tells a page that may be written again from one of the user's own. */
export const MARK = '<meta name="generator" content="zmin publish">';

export const PAGE_STYLE = `body {
  margin: 0;
  background: #14161b;
  color: #e8e6e1;
  font: 16px / 1.5 system-ui, sans-serif;
}

main {
  max-width: 72rem;
  margin: auto;
  padding: 1rem;
}

h1 {
  margin: 0 0 1rem;
  font-size: 1.4rem;
  overflow-wrap: anywhere;
}

/* Its place is kept while its script loads. */
zmin-viewer {
  display: block;
  aspect-ratio: 16 / 9;
  width: 100%;
  min-height: min(26rem, 70vh);
  max-height: 85vh;
  border-radius: 12px;
}

zmin-viewer > img {
  width: 100%;
  height: 100%;
  object-fit: contain;
}
`;

function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function pageOf(title: string, attributes: Record<string, string>): string {
  const written = Object.entries(attributes).map(
    ([name, text]) => `\n        ${name}${text && `="${escaped(text)}"`}`,
  );
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    ${MARK}
    <title>${escaped(title)}</title>
    <link rel="icon" href="${attributes.poster}">
    <link rel="stylesheet" href="style.css">
  </head>
  <body>
    <main>
      <h1>${escaped(title)}</h1>
      <!-- To show the model in another page, copy the script and the element, and put this folder before each address. -->
      <script type="module" src="zmin/viewer.js"></script>
      <zmin-viewer${written.join('')}>
        <!-- This shows until the script runs, and where it cannot. -->
        <img src="${attributes.poster}" alt="${escaped(attributes.alt)}">
      </zmin-viewer>
    </main>
  </body>
</html>
`;
}
