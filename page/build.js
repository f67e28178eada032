// node build.js FOLDER: writes each page there as a C++ string. The folder has node_modules.

import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const folder = resolve(process.argv[2]);
const here = fileURLToPath(new URL(".", import.meta.url));
const { buildSync } = createRequire(join(folder, "package.json"))("esbuild");
const read = (...path) => readFileSync(join(...path), "utf8");

/** Each different licence once, after the packages that have it. */
function licencesOf(inputs) {
  const packages = inputs.map((path) => path.match(/node_modules\/((?:@[^/]+\/)?[^/]+)/)?.[1]);
  const licences = new Map();
  for (const name of new Set(packages.filter(Boolean))) {
    const home = join(folder, "node_modules", name);
    const file = readdirSync(home).find((entry) => /^licen[cs]e/i.test(entry));
    const text = read(home, file).trim();
    licences.set(text, [...(licences.get(text) ?? []), name]);
  }
  return [...licences].map(([text, names]) => `${names.join(", ")}:\n\n${text}`).join("\n\n");
}

for (const name of ["report", "playground"]) {
  const bundle = buildSync({
    entryPoints: [join(here, `src/${name}.js`)],
    absWorkingDir: folder,
    nodePaths: [join(folder, "node_modules")],
    bundle: true,
    minify: true,
    metafile: true,
    write: false,
  });
  const parts = {
    style: read(here, "page.css"),
    script: bundle.outputFiles[0].text,
    licences: licencesOf(Object.keys(bundle.metafile.inputs)),
  };
  const page = read(here, "page.html")
    .replace(/<!-- only (\w+) -->(.*?)<!-- end -->/gs, (_, only, text) =>
      only === name ? text : "",
    )
    .replace(/\/\* (style|script|licences) \*\//g, (_, part) => parts[part]);
  // A file that stays the same is not touched, so that nothing is compiled for it.
  const [path, text] = [join(folder, `${name}.inc`), `R"page(${page})page"\n`];
  if (!existsSync(path) || read(path) !== text) writeFileSync(path, text);
}
