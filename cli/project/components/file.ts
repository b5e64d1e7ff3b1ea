// Which output holds the components.

/** An output whose name has one of these endings holds the registry as OpenAPI components. */
export const COMPONENTS_ENDINGS = ['.openapi.yaml', '.openapi.yml', '.openapi.json'];

/** The top-level key that marks a components file, which would otherwise look like a contract. */
export const COMPONENTS_MARKER = 'x-guardia-components';

export function isComponentsFile(file: string): boolean {
  return COMPONENTS_ENDINGS.some((ending) => file.toLowerCase().endsWith(ending));
}

/** Returns the components file that the settings list under `generate`. Of several, contracts refer to the first. */
export function componentsFileOf(
  settings: { readonly generate?: readonly string[] | undefined } | undefined,
): string | undefined {
  return settings?.generate?.find(isComponentsFile);
}
