// The entry point of flowtime.js.

import { defineFlowTime } from "./element/flow-time.ts";

defineFlowTime();
