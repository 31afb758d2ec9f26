import { onSubmit, useAction } from "../hooks.js";
import { beginSignIn, type SignInSettings } from "../oidc.js";
import { Outcome } from "../parts/states.js";
import { session } from "../session.js";

export function SignIn(props: { database: string; settings: SignInSettings; endedBecause?: string }) {
  const { database, settings, endedBecause } = props;
  const action = useAction();
  const ended = endedBecause ? { isError: true, message: endedBecause } : undefined;
  const isSample = settings.choices.some(({ account }) => account);
  return (
    <main class="sign-in">
      <img src="icon.svg" alt="" />
      <h1>Sign in to {database}</h1>
      <p class="about">{isSample ? "Pick a sample account. None has a password." : "Pick your identity provider."}</p>
      <Outcome of={{ outcome: action.outcome ?? ended }} />
      <div class="picker card">
        {settings.choices.map((choice) => (
          <button onClick={() => action.run(() => beginSignIn(settings, choice))}>
            <span>{choice.account ? `${choice.account.tenant} / ${choice.account.name}` : choice.issuer}</span>{" "}
            <small>{choice.account?.summary}</small>
          </button>
        ))}
      </div>
      <details>
        <summary>Use a token that you already have</summary>
        <form class="bar" onSubmit={onSubmit((field) => session.start(field("token")))}>
          <input
            class="grow"
            name="token"
            type="password"
            aria-label="Access token"
            pattern="\s*[\w.\-]+\s*"
            required
          />
          <button>Use token</button>
        </form>
      </details>
    </main>
  );
}
