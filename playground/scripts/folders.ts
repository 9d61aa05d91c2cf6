import path from "node:path";

import { CHECKOUT } from "../../vscode-client/scripts/folders";

export const PLAYGROUND = path.join(CHECKOUT, "playground");
export const SITE = path.join(CHECKOUT, "dist", "playground");
