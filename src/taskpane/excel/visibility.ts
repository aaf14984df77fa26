import type { Visibility } from "../host";

/**
 * Whether Excel shows the pane. It tells of each change but not of how things stand at first, so until it speaks, a page
 * that has a size and is in view counts as open. So does one that the user points at.
 */
export class PaneVisibility implements Visibility {
  private isShown: boolean | undefined;
  private readonly listeners = new Set<() => void>();
  readonly firstOpened = new Promise<void>((resolve) => void this.listeners.add(() => this.isShown && resolve()));

  constructor() {
    const guess = (): void => {
      if (this.isShown === undefined && !document.hidden && innerWidth > 0 && innerHeight > 0) this.set(true);
    };
    guess();
    addEventListener("resize", guess);
    document.addEventListener("visibilitychange", guess);
    for (const event of ["pointerover", "keydown"]) addEventListener(event, () => this.set(true));
    // Without these events the pane only stays awake.
    Office.addin
      .onVisibilityModeChanged(({ visibilityMode }) => this.set(visibilityMode === Office.VisibilityMode.taskpane))
      .catch(() => undefined);
  }

  readonly isOpen = (): boolean => this.isShown === true;

  readonly subscribe = (onChange: () => void): (() => void) => {
    this.listeners.add(onChange);
    return () => void this.listeners.delete(onChange);
  };

  private set(isShown: boolean): void {
    if (isShown === this.isShown) return;
    this.isShown = isShown;
    for (const listener of this.listeners) listener();
  }
}
