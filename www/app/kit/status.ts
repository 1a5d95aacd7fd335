import { type Signal, signal } from "@preact/signals";
import { forUser, toProblem } from "../../shared/problem.ts";
import { sleep } from "../../shared/sleep.ts";
import { clipped, sentence } from "../../shared/wording.ts";
import { until } from "./until.ts";

/** Work that the page shows as a progress bar, with a button to cancel it. */
export interface Task {
  label: Signal<string>;
  /** The progress from 0 to 1, or undefined if it is unknown. */
  fraction: Signal<number | undefined>;
  signal: AbortSignal;
  cancel(): void;
  /** Removes the progress bar, though the work may go on. */
  end(): void;
}

export interface Message {
  text: string;
  /** Whether the message stays until it is dismissed, and not just for a few seconds. */
  isPersistent?: boolean;
  /**
   * A condition that reads signals. The message is dismissed once it turns false, for example when
   * the message's file is closed.
   */
  isRelevant?(): boolean;
  /** A message replaces an earlier one on the same topic. By default, the topic is the text. */
  topic?: string;
  /** A button, which also dismisses the message. */
  action?: { label: string; run(): void };
}

interface FailureOptions extends Pick<Message, "isRelevant"> {
  /** The name of the file that the failure is about. */
  subject?: string;
}

export interface TaskOptions extends Pick<FailureOptions, "subject"> {
  /** Aborting this signal cancels the task, like the Cancel button. */
  signal?: AbortSignal;
}

/** How long a message is shown, unless it is persistent. */
const MESSAGE_MS = 4000;
const MAX_SUBJECT_LENGTH = 200;

/** The progress bars and messages at the bottom of the page. */
export class Status {
  readonly tasks = signal<Task[]>([]);
  readonly messages = signal<Message[]>([]);

  say(message: Message): void {
    const topicOf = ({ text, topic = text }: Message) => topic;
    const others = this.messages.peek().filter((other) => topicOf(other) !== topicOf(message));
    this.messages.value = [...others, message];
    const dismiss = () => this.dismiss(message);
    if (!message.isPersistent) void sleep(MESSAGE_MS).then(dismiss);
    const { isRelevant } = message;
    if (isRelevant) void until(() => !isRelevant()).then(dismiss);
  }

  dismiss(message: Message): void {
    this.messages.value = this.messages.value.filter((other) => other !== message);
  }

  /** Shows an error as a persistent message. */
  fail(error: unknown, { subject, isRelevant }: FailureOptions = {}): void {
    const cause = forUser(toProblem(error));
    const text = subject ? `${clipped(subject, MAX_SUBJECT_LENGTH)}: ${cause}.` : sentence(cause);
    this.say({ text, isPersistent: true, isRelevant });
  }

  /** Shows progress while `work` runs, and a message if the work fails. */
  run(label: string, work: (task: Task) => Promise<void>, options: TaskOptions = {}): void {
    const stop = new AbortController();
    const task: Task = {
      label: signal(label),
      fraction: signal(),
      signal: AbortSignal.any([stop.signal, options.signal ?? stop.signal]),
      cancel: () => stop.abort(),
      end: () => {
        this.tasks.value = this.tasks.value.filter((other) => other !== task);
      },
    };
    this.tasks.value = [...this.tasks.value, task];
    task.signal.addEventListener("abort", task.end);
    work(task)
      .catch((error: unknown) => task.signal.aborted || this.fail(error, options))
      .finally(() => {
        task.signal.removeEventListener("abort", task.end);
        task.end();
      });
  }
}
