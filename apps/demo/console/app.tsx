import { ApiError, call } from "./api.js";
import { useLoad } from "./hooks.js";
import { finishSignIn, type SignInSettings } from "./oidc.js";
import { SignIn } from "./pages/sign-in.js";
import { Await } from "./parts/states.js";
import { session } from "./session.js";
import { Shell, type User } from "./shell.js";

interface Settings {
  database: string;
  /** Null when access control is off. */
  signIn: SignInSettings | null;
}

async function identify(): Promise<Settings & { user?: User }> {
  const token = await finishSignIn().catch((error: Error) => void (session.endedBecause = error.message));
  if (token) session.start(token);
  const settings = await call<Settings>("console/v1/settings");
  if (settings.signIn && !session.token()) return settings;
  try {
    return { ...settings, user: await call<User>("console/v1/me") };
  } catch (error) {
    if (error instanceof ApiError && error.status === 401) return settings;
    throw error;
  }
}

export function App() {
  const identity = useLoad(identify, []);
  session.onChange = identity.reload;
  return (
    <Await loaded={identity}>
      {({ database, signIn, user }) =>
        user ? (
          <Shell database={database} user={user} isGuarded={signIn !== null} />
        ) : (
          signIn && <SignIn database={database} settings={signIn} />
        )
      }
    </Await>
  );
}
