import {
  makeStyles,
  Menu,
  MenuButton,
  MenuItem,
  MenuList,
  MenuPopover,
  MenuTrigger,
  Overflow,
  OverflowItem,
  Tab,
  TabList,
  tokens,
  useIsOverflowItemVisible,
  useOverflowMenu,
} from "@fluentui/react-components";
import type { ReactNode } from "react";

interface NavigationProps {
  readonly titles: readonly string[];
  readonly shown: string;
  readonly onShow: (title: string) => void;
}

const useStyles = makeStyles({
  bar: {
    display: "flex",
    alignItems: "center",
    flexShrink: 0,
    overflow: "hidden",
    whiteSpace: "nowrap",
    paddingInline: tokens.spacingHorizontalXS,
    borderBottom: `1px solid ${tokens.colorNeutralStroke2}`,
  },
  tab: { paddingInline: tokens.spacingHorizontalS },
  more: { marginLeft: "auto", minWidth: 0, flexShrink: 0, paddingInline: tokens.spacingHorizontalXS },
});

/** As many tabs as fit, always with the one that is shown, and a menu of the rest. */
export function Navigation(props: NavigationProps): ReactNode {
  const { titles, shown, onShow } = props;
  const styles = useStyles();
  return (
    <Overflow minimumVisible={1} padding={8}>
      <div className={styles.bar}>
        <TabList aria-label="Screens" selectedValue={shown} onTabSelect={(_, { value }) => onShow(value as string)}>
          {titles.map((title) => (
            <OverflowItem key={title} id={title} priority={title === shown ? 1 : 0}>
              <Tab value={title} className={styles.tab}>
                {title}
              </Tab>
            </OverflowItem>
          ))}
        </TabList>
        <MoreMenu {...props} />
      </div>
    </Overflow>
  );
}

function MoreMenu({ titles, onShow }: NavigationProps): ReactNode {
  const styles = useStyles();
  const { ref, isOverflowing } = useOverflowMenu<HTMLButtonElement>();
  if (!isOverflowing) return null;
  return (
    <Menu>
      <MenuTrigger disableButtonEnhancement>
        <MenuButton ref={ref} appearance="transparent" className={styles.more}>
          More
        </MenuButton>
      </MenuTrigger>
      <MenuPopover>
        <MenuList>
          {titles.map((title) => (
            <HiddenTab key={title} title={title} onShow={onShow} />
          ))}
        </MenuList>
      </MenuPopover>
    </Menu>
  );
}

function HiddenTab({ title, onShow }: { title: string; onShow: NavigationProps["onShow"] }): ReactNode {
  return !useIsOverflowItemVisible(title) && <MenuItem onClick={() => onShow(title)}>{title}</MenuItem>;
}
