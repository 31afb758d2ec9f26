import { useEffect } from "preact/hooks";
import type { SignInSettings } from "./oidc.js";
import { DataPage } from "./pages/data.js";
import { EndpointsPage } from "./pages/endpoints.js";
import { GrantsPage } from "./pages/grants.js";
import { JobsPage } from "./pages/jobs.js";
import { LibrariesPage } from "./pages/libraries.js";
import { LoggingPage } from "./pages/logging.js";
import { SqlPage } from "./pages/sql.js";
import { useRoute } from "./route.js";
import { session } from "./session.js";

export interface User {
  subject: string;
  tenant: string;
  groups: string[];
  isSystemAdmin: boolean;
}

const PAGES = [
  {
    title: "Data",
    about: "Select rows by time and by conditions, then summarise, chart, sort or save them.",
    View: DataPage,
  },
  { title: "SQL", about: "One read-only statement over the tables, run by DuckDB.", View: SqlPage, forAdmins: true },
  {
    title: "Endpoints",
    about: "Each is a plain function, served on HTTP, WebSocket and kdb+ IPC.",
    View: EndpointsPage,
  },
  { title: "Jobs", about: "What is scheduled, and how its runs went.", View: JobsPage, forAdmins: true },
  { title: "Libraries", about: "Reload code without a restart.", View: LibrariesPage, forAdmins: true },
  { title: "Logging", about: "How much this instance logs.", View: LoggingPage, forAdmins: true },
  { title: "Grants", about: "Who may do what, by tenant and group.", View: GrantsPage, forAdmins: true },
] as const;

const hashOf = ({ title }: { title: string }) => `#${title.toLowerCase()}`;

export interface PageProps {
  database: string;
  user: User;
  /** Null when access control is off. */
  signIn: SignInSettings | null;
}

export function Shell(props: PageProps) {
  const { database, user, signIn } = props;
  const route = useRoute();
  const current = PAGES.find((page) => hashOf(page) === route.page) ?? PAGES[0];
  useEffect(() => void (document.title = `${current.title} · kc console`), [current]);

  return (
    <div class="shell">
      <header class="sidebar">
        <div class="brand">
          <img src="icon.svg" alt="" /> kc <span>{database}</span>
        </div>
        <nav aria-label="Pages">
          {PAGES.map((page) => (
            <a href={hashOf(page)} aria-current={page === current ? "page" : undefined}>
              {page.title}
              {"forAdmins" in page && !user.isSystemAdmin && <small>admin</small>}
            </a>
          ))}
        </nav>
        {signIn ? (
          <div class="user">
            <strong>{user.subject}</strong>
            <span>
              {user.tenant} · {user.groups.join(", ")}
            </span>
            <button onClick={() => session.end()}>Sign out</button>
          </div>
        ) : (
          <div class="user">Access control is off</div>
        )}
      </header>
      <main>
        <h1>{current.title}</h1>
        <p class="about">{current.about}</p>
        <current.View {...props} />
      </main>
    </div>
  );
}
