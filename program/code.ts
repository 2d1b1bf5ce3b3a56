import { extentAt, type Image, type LoadedInstruction } from "../compiler/image.js";
import type { Statement } from "../executor/aarch64/code.js";
import { loopHeadsOf } from "../executor/aarch64/loop-heads.js";
import type { Steppable } from "../executor/aarch64/step.js";
import type { Resource } from "../executor/aarch64/usage.js";
import type { Instruction } from "../litmus/isa/instruction.js";
import { INSTRUCTION_BYTES } from "../litmus/isa/instruction.js";
import { LIBRARY_NAME } from "./library/index.js";
import { liveResources } from "./liveness.js";

/** A program's instructions by index. An index outside them stands for an address that is not code, such as an import. */
export class ProgramCode implements Steppable {
  readonly loopHeads: ReadonlySet<number>;
  readonly image: Image;
  /** Where `main` finds its one argument. */
  readonly argumentsAddress: number;
  private readonly statements: (Statement | undefined)[];
  private readonly isLibrary: readonly boolean[];
  private live: readonly Resource[][] | undefined;

  constructor(image: Image) {
    this.image = image;
    this.argumentsAddress = image.objects.find(({ name }) => name === "__litmus_arguments")?.address ?? 0;
    this.isLibrary = image.sources.map(({ name }) => name === LIBRARY_NAME || name === "the support library");
    this.statements = image.code.map(({ action, position }) => {
      if (!isInstruction(action)) return undefined;
      const distance = "destination" in action ? Number(action.destination) / INSTRUCTION_BYTES : undefined;
      return { instruction: action, position, distance };
    });
    this.loopHeads = loopHeadsOf(this.statements, false);
  }

  at(index: number): Statement {
    return this.statements[index] as Statement;
  }

  addressOf(index: number, distance: number): number {
    return this.image.codeAddress + (index + distance) * INSTRUCTION_BYTES;
  }

  indexAt(address: number): number | undefined {
    const index = (address - this.image.codeAddress) / INSTRUCTION_BYTES;
    return Number.isInteger(index) ? index : undefined;
  }

  entryOf(name: string): number | undefined {
    const found = this.image.functions.find((each) => each.name === name);
    return found && this.indexAt(found.address);
  }

  importAt(index: number): string | undefined {
    const address = this.addressOf(index, 0);
    const found = extentAt(this.image.imports, address);
    return found?.address === address ? found.name : undefined;
  }

  /** Whether the user wrote it, or their compiler did. */
  isUsers({ source }: LoadedInstruction): boolean {
    return !this.isLibrary[source];
  }

  liveAt(index: number): readonly Resource[] {
    this.live ??= liveResources(this);
    return this.live[index];
  }
}

function isInstruction(action: LoadedInstruction["action"]): action is Instruction {
  return !["thread-pointer", "floating", "trap", "unknown"].includes(action.kind);
}
