import type { JSX } from "preact";
import { visible } from "../../shared/wording.ts";
import { Button, IconButton } from "../../view/widgets/button.tsx";
import { Progress } from "../../view/widgets/progress.tsx";
import type { Message, Status } from "../kit/status.ts";

export function Toasts({ status }: { status: Status }): JSX.Element {
  const messages = status.messages.value;
  return (
    <div class="toasts">
      {status.tasks.value.map((task) => (
        <Progress
          key={task}
          label={task.label.value}
          fraction={task.fraction.value}
          onCancel={() => task.cancel()}
        />
      ))}
      <div role="status" aria-atomic="false">
        {messages.map((message) => (
          <Toast key={message} message={message} onDismiss={() => status.dismiss(message)} />
        ))}
      </div>
      {messages.length > 2 && (
        <div class="controls dismiss-all">
          <Button
            onClick={() => {
              status.messages.value = [];
            }}
          >
            Dismiss all {messages.length}
          </Button>
        </div>
      )}
    </div>
  );
}

function Toast({ message, onDismiss }: { message: Message; onDismiss(): void }): JSX.Element {
  const { text, action } = message;
  const act = () => {
    onDismiss();
    action?.run();
  };
  return (
    <div class="controls toast">
      <p>{visible(text)}</p>
      {action && <Button onClick={act}>{action.label}</Button>}
      <IconButton icon="close" label="Dismiss" onClick={onDismiss} />
    </div>
  );
}
