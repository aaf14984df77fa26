import { FluentProvider, makeStyles, Tab, TabList, tokens, webLightTheme } from "@fluentui/react-components";
import { type ReactNode, useState } from "react";
import { createRoot } from "react-dom/client";
import { CalibrateScreen } from "./calibrate/calibrate-screen";
import { ExamplesScreen } from "./examples-screen";
import { type Host, HostContext } from "./host";

/** A tab for each. */
const SCREENS = [
  { title: "Calibrate", Screen: CalibrateScreen },
  { title: "Examples", Screen: ExamplesScreen },
];

const useStyles = makeStyles({
  pane: { display: "flex", flexDirection: "column", height: "100%", overflowWrap: "anywhere" },
  tabs: { borderBottom: `1px solid ${tokens.colorNeutralStroke2}`, paddingInline: tokens.spacingHorizontalXS },
  screen: { overflowY: "auto", padding: `${tokens.spacingVerticalM} ${tokens.spacingHorizontalL}` },
});

function Pane(): ReactNode {
  const styles = useStyles();
  const [shown, setShown] = useState(SCREENS[0].title);
  return (
    <div className={styles.pane}>
      <TabList className={styles.tabs} selectedValue={shown} onTabSelect={(_, { value }) => setShown(value as string)}>
        {SCREENS.map(({ title }) => (
          <Tab key={title} value={title}>
            {title}
          </Tab>
        ))}
      </TabList>
      {/* Hidden screens stay mounted, so that a look at another tab loses no work. */}
      {SCREENS.map(({ title, Screen }) => (
        <div key={title} role="tabpanel" aria-label={title} hidden={title !== shown} className={styles.screen}>
          <Screen />
        </div>
      ))}
    </div>
  );
}

export function mountPane(container: Element, host: Host): void {
  createRoot(container).render(
    <FluentProvider theme={webLightTheme} style={{ height: "100%" }}>
      <HostContext value={host}>
        <Pane />
      </HostContext>
    </FluentProvider>,
  );
}
