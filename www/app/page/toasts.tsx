import type { JSX } from "preact";
import { visible } from "../../shared/wording.ts";
import { Button, IconButton } from "../../view/widgets/button.tsx";
import { Progress } from "../../view/widgets/progress.tsx";
import type { Status } from "../kit/status.ts";

export function Toasts({ status }: { status: Status }): JSX.Element {
  const message = status.message.value;
  return (
    <div class="toasts">
      {status.tasks.value.map((task) => (
        <Progress
          key={task}
          label={task.label.value}
          share={task.share.value}
          onCancel={() => task.stop.abort()}
        />
      ))}
      <div role="status">
        {message && (
          <div class="controls toast">
            <p>{visible(message.text)}</p>
            {message.action && <Button onClick={message.action.run}>{message.action.label}</Button>}
            <IconButton
              icon="close"
              label="Dismiss"
              onClick={() => {
                status.message.value = undefined;
              }}
            />
          </div>
        )}
      </div>
    </div>
  );
}
