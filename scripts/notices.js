import fs from 'node:fs';

/** Returns `head`, followed by the licences of the packages that esbuild bundled in `builds`. */
export function noticesOf(head, builds) {
  const inputs = builds.flatMap(({ metafile }) =>
    Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs)),
  );
  const folders = new Set(
    inputs.flatMap((input) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input)?.[0].replace(/^\w+:/, '') ?? []),
  );
  // Many packages have the same licence text, so each text is printed once.
  const packagesByText = new Map();
  for (const folder of folders) {
    const { name, version, license } = JSON.parse(fs.readFileSync(`${folder}/package.json`, 'utf8'));
    const files = fs.readdirSync(folder).filter((file) => /^(?:licen[cs]e|notice)/i.test(file));
    const text = files
      .sort()
      .map((file) => fs.readFileSync(`${folder}/${file}`, 'utf8'))
      .join('\n\n');
    packagesByText.set(text, new Set(packagesByText.get(text)).add(`${name} ${version} (${license})`));
  }
  const notices = [...packagesByText].map(([text, packages]) => `${[...packages].sort().join('\n')}\n\n${text}`);
  return [head, ...notices.sort()].join('\n\n-----\n\n');
}
