import { type Footer, NOTATIONS, outcomeIn, type RecordSink, type ResultsHeader } from "../../batch/records.js";
import { fail } from "../exit.js";
import { print } from "../output.js";
import { isJson } from "./options.js";
import type { CreateReporter, Reporter } from "./reporter.js";

/** Puts a campaign's records on standard output. A run and a merge use the same one, and so print the same. */
export interface Presenter extends RecordSink {
  end(footer: Footer): void;
}

export function createPresenter(header: ResultsHeader, format: string, createReporter: CreateReporter): Presenter {
  const reporter = createReporter(format, header.settings as never, header.shard) as Reporter<object>;
  const printsRecords = isJson(format) && !(format === "json" && reporter.hasOwnJson);
  const notation = printsRecords ? NOTATIONS[format] : undefined;
  let isFirst = true;
  print(notation?.header(header) ?? "");
  return {
    add(record) {
      const text = reporter.add(outcomeIn(record));
      print(notation?.record(record, isFirst) ?? text);
      isFirst = false;
    },
    isSettled: () => reporter.isSettled?.() ?? false,
    end(footer) {
      if (footer.end === "interrupted") fail("incomplete");
      const text = reporter.finish(footer.end !== "interrupted");
      print(notation?.footer(footer) ?? text);
    },
  };
}
