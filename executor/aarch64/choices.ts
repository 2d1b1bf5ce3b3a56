/** Walks a tree of choices depth first, by replaying the answers that lead to the next unvisited leaf. */
export class Choices {
  private readonly answers: number[] = [];
  private readonly options: number[] = [];
  private depth = 0;

  pick(options: number): number {
    if (this.depth === this.answers.length) {
      this.answers.push(0);
      this.options.push(options);
    }
    return this.answers[this.depth++];
  }

  /** Prepares the next run. False when there is none. */
  advance(): boolean {
    const { answers, options } = this;
    this.depth = 0;
    while (answers.length > 0 && ++answers[answers.length - 1] === options[answers.length - 1]) {
      answers.pop();
      options.pop();
    }
    return answers.length > 0;
  }
}
