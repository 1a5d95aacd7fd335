// npm test, npm run test:extra and npm run test:all. test/select.mjs describes their arguments.

import { main } from "./shell.mjs";
import { runStages } from "./test/report.mjs";
import { runTests } from "./test/runners.mjs";
import { select } from "./test/select.mjs";

await main(() => runStages(select(process.argv.slice(2)), runTests));
