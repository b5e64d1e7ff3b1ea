/** An import that ends in `?raw` is the file's text. Vitest supports this itself, and the build has a plugin for it. */
declare module '*?raw' {
  const text: string;
  export default text;
}
