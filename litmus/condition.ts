import type { Position } from "./diagnostic.js";
import { pastLimit } from "./limits.js";
import { printPlace } from "./print.js";
import type { Scanner } from "./scanner.js";
import type { TestScope } from "./scope.js";
import { NO_SYMBOLS, type SymbolicRegisters } from "./symbolic.js";
import { parseFault } from "./tag-terms.js";
import { parseLiteral, parsePlace, seesHalfRegister, seesRegister } from "./terms.js";
import type { Condition, Place, Proposition, Quantifier, Test } from "./test.js";

export type FinalClauses = Pick<Test, "locations" | "filter" | "condition">;

/** `withAsciiLogic` has turned the typeset signs into `|`, `&` and `~`. */
const OR = /\\\/|\|\|?/y;
const AND = /\/\\|&&?/y;
const IMPLIES = /=>|⇒/y;
const NOT = /~|!|not\b/y;
const COMPARISON = /==|=(?!>)|!=|<>|≠/y;
const NOT_EXISTS = /(?:~|not\b)\s*(?:exists\b|∃)/y;
const EXISTS = /exists\b|final\b|∃|(?=\()/y;
const FORALL = /forall\b|∀/y;
const PLACE_TYPE = /[A-Za-z_]\w*(?=[\s*]*[;\]])|\*/y;
const NEXT_TEST = /(?:AArch64|C)[ \t]+\S/y;
const NO_CONDITION: Condition = { quantifier: "forall", proposition: { kind: "constant", holds: true }, implied: true };

/** Reads what follows the code: `locations`, `filter` and the condition. */
export class ConditionParser {
  private readonly scanner: Scanner;
  private readonly scope: TestScope;
  private readonly symbols: SymbolicRegisters;
  private comparisons = 0;

  constructor(scope: TestScope, symbols: SymbolicRegisters = NO_SYMBOLS) {
    this.scanner = scope.scanner;
    this.scope = scope;
    this.symbols = symbols;
  }

  ending(): FinalClauses {
    const { scanner } = this;
    const before = this.locations();
    const filter = scanner.accept("filter") ? this.proposition() : undefined;
    const between = this.locations();
    const condition = this.condition();
    scanner.accept(";");
    const locations = [...before, ...between, ...this.locations()];
    // herd7 passes over the expected verdicts after "with", and the drawing directions after "<<".
    if (!scanner.atEnd() && !scanner.sees("with") && !scanner.sees("<<")) {
      if (scanner.seesMatch(NEXT_TEST))
        scanner.fail("a file holds one test; to run several that follow each other, give them on standard input");
      scanner.expected(condition === NO_CONDITION ? "exists, ~exists or forall" : "/\\, \\/ or the end of the test");
    }
    return { locations, filter, condition };
  }

  /** A proposition, or a state as a log prints it: `0:X0=1; [x]=2;`. */
  outcome(): Proposition {
    const operands = [this.proposition()];
    while (this.scanner.accept(";") && !this.scanner.atEnd()) operands.push(this.proposition());
    return operands.length === 1 ? operands[0] : { kind: "and", operands };
  }

  private proposition(): Proposition {
    return this.chain("or");
  }

  private locations(): Place[] {
    const { scanner } = this;
    const places: Place[] = [];
    if (!scanner.accept("locations")) return places;
    scanner.expect("[", "after locations");
    while (!scanner.accept("]")) {
      places.push(this.fault() ?? this.place(true));
      // A type may follow. It matters only to the tools that run a test on hardware.
      while (scanner.match(PLACE_TYPE) !== undefined);
      if (!scanner.accept(";") && !scanner.accept(",") && !scanner.sees("]")) scanner.expected('";" or "]"');
    }
    scanner.accept(";");
    return places;
  }

  private condition(): Condition {
    const quantifier = this.quantifier();
    return quantifier === undefined ? NO_CONDITION : { quantifier, proposition: this.proposition() };
  }

  private quantifier(): Quantifier | undefined {
    const { scanner } = this;
    if (scanner.match(EXISTS) !== undefined) return "exists";
    if (scanner.match(FORALL) !== undefined) return "forall";
    return scanner.match(NOT_EXISTS) === undefined ? undefined : "~exists";
  }

  private chain(kind: "and" | "or"): Proposition {
    const operands: Proposition[] = [];
    do operands.push(kind === "or" ? this.chain("and") : this.implication());
    while (this.scanner.match(kind === "or" ? OR : AND) !== undefined);
    return operands.length === 1 ? operands[0] : { kind, operands };
  }

  /** As in herd7, `=>` binds more tightly than `/\`. */
  private implication(): Proposition {
    const premise = this.unary();
    if (this.scanner.match(IMPLIES) === undefined) return premise;
    return { kind: "implies", premise, conclusion: this.scanner.nested(() => this.implication()) };
  }

  private unary(): Proposition {
    const { scanner } = this;
    if (scanner.accept("(")) {
      const inner = scanner.nested(() => this.proposition());
      if (!scanner.accept(")")) scanner.expected('/\\, \\/ or ")"');
      return inner;
    }
    if (scanner.match(NOT) !== undefined) return { kind: "not", operand: scanner.nested(() => this.unary()) };
    if (scanner.accept("true")) return { kind: "constant", holds: true };
    if (scanner.accept("false")) return { kind: "constant", holds: false };
    return this.comparison();
  }

  private comparison(): Proposition {
    const { scanner } = this;
    if (++this.comparisons > scanner.limits.steps) {
      scanner.fail(pastLimit(scanner.limits, "steps", "comparisons in a condition"), scanner.skip(), "limit");
    }
    const position = scanner.position();
    const fault = this.fault();
    if (fault) return { kind: "equals", place: fault, value: { kind: "integer", value: 1n }, position };
    const place = this.place();
    const operator = scanner.match(COMPARISON) ?? scanner.expected(`"=" or "!=" after ${printPlace(place)}`);
    const equality = this.equality(place, position);
    return operator[0] === "=" ? equality : { kind: "not", operand: equality };
  }

  private equality(place: Place, position: Position): Proposition {
    const { scanner, scope } = this;
    const where = scanner.position();
    const type = scope.declarations.typeOf(place);
    if (!seesRegister(scanner, scope.program.language) && !scanner.sees("[") && !scanner.accept("*")) {
      return { kind: "equals", place, value: scope.literal(parseLiteral(scanner), place, type, where), position };
    }
    const right = this.place();
    if (type.length !== scope.declarations.typeOf(right).length) {
      scanner.fail(`${printPlace(place)} and ${printPlace(right)} hold different numbers of values`, where);
    }
    return { kind: "same", left: place, right, position };
  }

  private fault(): Place | undefined {
    const { scanner, scope } = this;
    const where = scanner.position();
    const fault = scope.program.language === "AArch64" ? parseFault(scanner) : undefined;
    if (fault) scope.checkPlace(fault, where);
    return fault;
  }

  /** As in herd7, the `locations` list may bring in a location that nothing else names. */
  private place(mayBeNew = false): Place {
    const { scanner, scope } = this;
    const { language } = scope.program;
    const where = scanner.position();
    const half = language === "AArch64" && seesHalfRegister(scanner);
    const place = this.symbols.resolve(parsePlace(scanner, language), scanner, where);
    if (mayBeNew) scope.admit(place, where);
    scope.checkObservable(place, where);
    const { name, bits, length = 1 } = scope.declarations.typeOf(place);
    if (half && bits > 32) scanner.fail(`${printPlace(place)} is declared as ${name}, so name it with X, not W`, where);
    if (length > scanner.limits.events) {
      scanner.fail(pastLimit(scanner.limits, "events", "elements of one array to show"), where, "limit");
    }
    return place;
  }
}
