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
import { Component, type ReactNode, useCallback, useEffect, useState, useSyncExternalStore } from "react";
import { createRoot } from "react-dom/client";
import { type Host, HostContext, useHost } from "./host";
import { ExplanationsContext } from "./functions/functions-screen";
import { Navigation } from "./navigation";
import { messageOf, Problem, Warning } from "./parts/action";
import { ShownContext, useLive } from "./parts/use-live";
import { SavedScreen } from "./saved/saved-screen";
import { SCREENS_KEY, SETUPS_KEY } from "./saved/setups";
import { screens } from "./screens";
import { dropUnusedAnchors } from "./workbook/anchors";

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

function ManualCalculation(): ReactNode {
  const { workbook } = useHost();
  const { value } = useLive(
    useCallback(async () => workbook.isManual?.(), [workbook]),
    "cells",
    "selection",
  );
  return (
    value && (
      <Warning>
        Calculation is manual, so the pane reads formulas as they were last calculated. Press F9 before a run.
      </Warning>
    )
  );
}

const ALWAYS_OPEN = { isOpen: () => true, subscribe: () => () => undefined };

function Pane({ host }: { host: Host }): ReactNode {
  const styles = useStyles();
  const { theme, colorScheme } = useTheme(host);
  const { workbook, visibility = ALWAYS_OPEN } = host;
  const isOpen = useSyncExternalStore(visibility.subscribe, visibility.isOpen);
  // The last is shown. The others stay mounted, so that a look at another tab loses no work.
  const [visited, setVisited] = useState([screens[0].title]);
  const shown = visited[visited.length - 1];
  const show = (title: string): void => setVisited((old) => [...old.filter((other) => other !== title), title]);

  const [explanations, setExplanations] = useState(0);
  useEffect(() => {
    const explain = (): void => {
      setExplanations((old) => old + 1);
      show("Functions");
    };
    const watching = workbook.watch("explain", explain).catch(() => undefined);
    return () => void watching.then((stop) => stop?.());
  }, [workbook]);

  return (
    <FluentProvider theme={theme} style={{ height: "100%", colorScheme }}>
      <HostContext value={host}>
        <ExplanationsContext value={explanations}>
          <div className={styles.pane}>
            <Navigation titles={screens.map(({ title }) => title)} shown={shown} onShow={show} />
            <ShownContext value={isOpen}>{workbook.isManual && <ManualCalculation />}</ShownContext>
            {screens
              .filter(({ title }) => visited.includes(title))
              .map((screen) => (
                <Panel key={screen.title} screen={screen} isShown={screen.title === shown} isOpen={isOpen} />
              ))}
          </div>
        </ExplanationsContext>
      </HostContext>
    </FluentProvider>
  );
}

interface PanelProps {
  readonly screen: (typeof screens)[number];
  readonly isShown: boolean;
  readonly isOpen: boolean;
}

function Panel({ screen, isShown, isOpen }: PanelProps): ReactNode {
  const styles = useStyles();
  const content = (
    <Boundary>
      <screen.Screen />
    </Boundary>
  );
  return (
    <div role="tabpanel" aria-label={screen.title} hidden={!isShown} className={styles.screen}>
      <div className={styles.column}>
        <ShownContext value={isShown && isOpen}>
          {screen.saves ? <SavedScreen screen={screen}>{content}</SavedScreen> : content}
        </ShownContext>
      </div>
    </div>
  );
}

export function mountPane(container: Element, host: Host): void {
  // Hidden names that are left over do no harm, so a workbook that cannot be changed keeps them.
  dropUnusedAnchors(host.workbook, [SETUPS_KEY, SCREENS_KEY]).catch(() => undefined);
  createRoot(container).render(<Pane host={host} />);
}
