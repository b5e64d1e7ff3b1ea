// Which output holds the components.

/** An output whose name has one of these endings holds the registry as OpenAPI components. */
export const COMPONENTS_ENDINGS = ['.openapi.yaml', '.openapi.yml', '.openapi.json'];

export function isComponentsFile(file: string): boolean {
  return COMPONENTS_ENDINGS.some((ending) => file.toLowerCase().endsWith(ending));
}

/** Returns the components file that the settings list under `generate`. Of several, contracts refer to the first. */
export function componentsFileOf(
  settings: { readonly generate?: readonly string[] | undefined } | undefined,
): string | undefined {
  return settings?.generate?.find(isComponentsFile);
}
