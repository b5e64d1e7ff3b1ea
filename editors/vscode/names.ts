export const NAME = 'guardia-oas-lint';

// The ids of the extension's commands.
export const RESTART = `${NAME}.restart`;
export const SHOW_OUTPUT = `${NAME}.showOutput`;
export const SHOW_MENU = `${NAME}.showMenu`;
export const SHOW_RULE = `${NAME}.showRule`;
export const APPLY_EDIT = `${NAME}.applyEdit`;
