import { type Signal, signal } from "@preact/signals";
import { toProblem } from "../../shared/problem.ts";
import { sentence } from "../../shared/wording.ts";

export interface Task {
  label: Signal<string>;
  share: Signal<number | undefined>;
  stop: AbortController;
  /** Resolves when its work is over, however that went. */
  done?: Promise<void>;
}

interface Message {
  text: string;
  /** It stays until it is dismissed. */
  isLasting?: boolean;
  action?: { label: string; run(): void };
}

const MESSAGE_MS = 4000;

/** What the page is doing besides showing a file, and what it has to say. */
export class Status {
  readonly tasks = signal<Task[]>([]);
  readonly message = signal<Message>();

  say(message: Message): void {
    this.message.value = message;
    if (message.isLasting) return;
    setTimeout(() => {
      if (this.message.value === message) this.message.value = undefined;
    }, MESSAGE_MS);
  }

  fail(error: unknown): void {
    this.say({ text: sentence(toProblem(error).message), isLasting: true });
  }

  /** Shows progress and a way to cancel, and says so if the work fails. */
  run(label: string, work: (task: Task) => Promise<void>): Task {
    const task: Task = { label: signal(label), share: signal(), stop: new AbortController() };
    const remove = () => {
      this.tasks.value = this.tasks.value.filter((other) => other !== task);
    };
    this.tasks.value = [...this.tasks.value, task];
    task.stop.signal.addEventListener("abort", remove);
    task.done = work(task)
      .catch((error: unknown) => {
        if (!task.stop.signal.aborted) this.fail(error);
      })
      .finally(remove);
    return task;
  }
}
