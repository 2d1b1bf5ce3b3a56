// Runs before each unit file. They share their workers, so a clock or a function that one file has replaced would stay
// replaced for whichever comes next. A hook after each file would not do: it is not called if every test was skipped.
import { vi } from "vitest";

vi.useRealTimers();
vi.restoreAllMocks();
