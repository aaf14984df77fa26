import {
  Button,
  FluentProvider,
  makeStyles,
  teamsHighContrastTheme,
  type Theme,
  tokens,
  webDarkTheme,
  webLightTheme,
} from "@fluentui/react-components";
import { Component, type ReactNode, useState, useSyncExternalStore } from "react";
import { createRoot } from "react-dom/client";
import { type Host, HostContext } from "./host";
import { Navigation } from "./navigation";
import { messageOf, Problem } from "./parts/action";
import { ShownContext } from "./parts/use-live";
import { screens } from "./screens";

const [dark, forced, moreContrast] = [
  "(prefers-color-scheme: dark)",
  "(forced-colors: active)",
  "(prefers-contrast: more)",
].map((query) => matchMedia(query));

function themeOf(host: Host): Theme {
  // Forced colours replace the page's background with the system's, whatever Office's theme is.
  const isDark = forced.matches ? dark.matches : (host.isDark?.() ?? dark.matches);
  if (!isDark) return webLightTheme;
  return moreContrast.matches && !forced.matches ? teamsHighContrastTheme : webDarkTheme;
}

function subscribe(onChange: () => void): () => void {
  const controller = new AbortController();
  const { signal } = controller;
  for (const query of [dark, forced, moreContrast]) query.addEventListener("change", onChange, { signal });
  // Excel has no event for a change of theme, so look again whenever the user comes back to the pane.
  for (const event of ["focus", "pointerover"]) addEventListener(event, onChange, { signal });
  return () => controller.abort();
}

function useTheme(host: Host): { theme: Theme; colorScheme: "light" | "dark" } {
  const theme = useSyncExternalStore(subscribe, () => themeOf(host));
  return { theme, colorScheme: theme === webLightTheme ? "light" : "dark" };
}

const useStyles = makeStyles({
  pane: { display: "flex", flexDirection: "column", height: "100%", overflowWrap: "anywhere" },
  screen: { flexGrow: 1, overflowY: "auto", padding: `${tokens.spacingVerticalM} ${tokens.spacingHorizontalL}` },
  /** A wide pane is no reason for long lines. */
  column: { maxWidth: "720px" },
});

/** Keeps a fault in one screen from blanking the others. */
class Boundary extends Component<{ children: ReactNode }, { problem?: string }> {
  override state: { problem?: string } = {};

  static getDerivedStateFromError(error: unknown): { problem: string } {
    return { problem: `This screen broke down (${messageOf(error)}). The workbook is unharmed.` };
  }

  override render(): ReactNode {
    const restart = <Button onClick={() => this.setState({ problem: undefined })}>Start again</Button>;
    return this.state.problem ? <Problem message={this.state.problem} action={restart} /> : this.props.children;
  }
}

function Pane({ host }: { host: Host }): ReactNode {
  const styles = useStyles();
  const { theme, colorScheme } = useTheme(host);
  // The last is shown. The others stay mounted, so that a look at another tab loses no work.
  const [visited, setVisited] = useState([screens[0].title]);
  const shown = visited[visited.length - 1];
  return (
    <FluentProvider theme={theme} style={{ height: "100%", colorScheme }}>
      <HostContext value={host}>
        <div className={styles.pane}>
          <Navigation
            titles={screens.map(({ title }) => title)}
            shown={shown}
            onShow={(title) => setVisited([...visited.filter((other) => other !== title), title])}
          />
          {screens
            .filter(({ title }) => visited.includes(title))
            .map(({ title, Screen }) => (
              <div key={title} role="tabpanel" aria-label={title} hidden={title !== shown} className={styles.screen}>
                <div className={styles.column}>
                  <ShownContext value={title === shown}>
                    <Boundary>
                      <Screen />
                    </Boundary>
                  </ShownContext>
                </div>
              </div>
            ))}
        </div>
      </HostContext>
    </FluentProvider>
  );
}

export function mountPane(container: Element, host: Host): void {
  createRoot(container).render(<Pane host={host} />);
}
