import { Button, FluentProvider, makeStyles, tokens } from "@fluentui/react-components";
import { Component, type ReactNode, useState } from "react";
import { createRoot } from "react-dom/client";
import { type Host, HostContext } from "./host";
import { Navigation } from "./navigation";
import { messageOf, Problem } from "./parts/action";
import { ShownContext } from "./parts/use-live";
import { screens } from "./screens";
import { useTheme } from "./theme";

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
