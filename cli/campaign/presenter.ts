import { plainError } from "../../litmus/diagnostic.js";
import { print } from "../output.js";
import { isJson } from "./options.js";
import { type Footer, type Header, type ItemRecord, NOTATIONS, outcomeIn } from "./records.js";
import { loadReporter } from "./reporter.js";

/** Puts a campaign's records on standard output. A run and a merge use the same one, and so print the same. */
export interface Presenter {
  add(record: ItemRecord): void;
  end(footer: Footer): void;
}

export async function createPresenter(header: Header, format: string): Promise<Presenter> {
  const reporter = await loadReporter(header.command, format, header.settings);
  if (reporter === undefined) throw plainError(`this litmus cannot show the results of ${header.command}`);
  const notation = isJson(format) ? NOTATIONS[format] : undefined;
  let isFirst = true;
  print(notation?.header(header) ?? "");
  return {
    add(record) {
      const text = reporter.add(outcomeIn(record));
      print(notation?.record(record, isFirst) ?? text);
      isFirst = false;
    },
    end(footer) {
      const text = reporter.finish(footer.end === "complete");
      print(notation?.footer(footer) ?? text);
    },
  };
}
