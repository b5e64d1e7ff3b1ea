// guardia-oas-lint: {"format":1,"preset":"guardia","registry":["known-errors.yaml"]}
// Generated: edit the registry, then run "guardia-oas-lint init --refresh".
import { createRuleset } from "./node_modules/guardia-oas-lint/dist/guardia.mjs";

// prettier-ignore
// biome-ignore format: generated
export default createRuleset({
  "preset": "guardia",
  "registry": {
    "extends": "guardia",
    "codes": {
      "ERR500_INTERNAL_ERROR": {
        "reasons": {
          "UNEXPECTED_FAILURE": {
            "message": "The request failed on our side. Try again later."
          }
        }
      }
    }
  }
});
