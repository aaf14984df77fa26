import tseslint from "typescript-eslint";
import config from "../../eslint.config.mjs";

// The project's own rules, less those that would first check the types of all the source.
export default [...config, tseslint.configs.disableTypeChecked];
