import { test } from "vitest";
import { checkSession, SESSIONS } from "../docs/manual.js";

test.each(SESSIONS)("the commands at $where work as shown", checkSession);
