import { call } from "../api.js";
import { useAction, useLoad } from "../hooks.js";
import { Await, Outcome } from "../parts/states.js";

const LEVELS = ["TRACE", "DEBUG", "INFO", "WARN", "ERROR", "FATAL"];

export function LoggingPage() {
  const settings = useLoad((signal) => call<{ level: string }>("admin/v1/log", undefined, signal));
  const action = useAction();
  async function change(level: string): Promise<void> {
    await call("admin/v1/log/level", { level }).finally(settings.reload);
  }
  return (
    <Await loaded={settings}>
      {(current) => (
        <section class="card">
          <h2>Level</h2>
          <p class="about">Lines at this level and above are written. It holds until the next start.</p>
          <div class="bar" role="group" aria-label="Level">
            {LEVELS.map((level) => (
              <button aria-pressed={level === current.level} onClick={() => action.run(() => change(level))}>
                {level}
              </button>
            ))}
          </div>
          <Outcome of={action} />
        </section>
      )}
    </Await>
  );
}
