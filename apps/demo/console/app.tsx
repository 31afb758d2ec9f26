import { ApiError, call } from "./api.js";
import { useFocusKeeper, useLoad, useOutage } from "./hooks.js";
import { finishSignIn, type SignInSettings } from "./oidc.js";
import { SignIn } from "./pages/sign-in.js";
import { Await } from "./parts/states.js";
import { session } from "./session.js";
import { Shell, type User } from "./shell.js";

/** A frozen server refuses nothing, so only a time limit shows that it is gone. */
const MAX_SILENCE_MS = 4000;

interface Settings {
  database: string;
  /** Null when access control is off. */
  signIn: SignInSettings | null;
}

/** This is asked again and again, so any page learns that the server is away, or that the token has expired. */
async function identify(): Promise<Settings & { user?: User; endedBecause?: string }> {
  const token = await finishSignIn().catch((error: Error) => void (session.endedBecause = error.message));
  if (token) session.start(token);
  const signal = AbortSignal.timeout(MAX_SILENCE_MS);
  const settings = await call<Settings>("console/v1/settings", undefined, signal);
  try {
    if (!settings.signIn || session.token())
      return { ...settings, user: await call("console/v1/me", undefined, signal) };
  } catch (error) {
    if (!(error instanceof ApiError && error.status === 401)) throw error;
  }
  return { ...settings, endedBecause: session.endedBecause };
}

function Outage() {
  const reason = useOutage();
  return (
    <div class="outage" role="alert">
      {reason && (
        <p class="note warn">
          {reason.replace(/\.?$/, ".")} What is shown may be out of date. The console keeps trying.
        </p>
      )}
    </div>
  );
}

export function App() {
  const identity = useLoad(identify);
  session.onChange = identity.reload;
  useFocusKeeper();
  return (
    <>
      <Outage />
      <Await loaded={identity}>
        {({ database, signIn, user, endedBecause }) =>
          user ? (
            <Shell database={database} user={user} signIn={signIn} />
          ) : (
            signIn && <SignIn database={database} settings={signIn} endedBecause={endedBecause} />
          )
        }
      </Await>
    </>
  );
}
