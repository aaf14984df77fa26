import { teamsHighContrastTheme, type Theme, webDarkTheme, webLightTheme } from "@fluentui/react-components";
import { useSyncExternalStore } from "react";
import type { Host } from "./host";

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

export function useTheme(host: Host): { theme: Theme; colorScheme: "light" | "dark" } {
  const theme = useSyncExternalStore(subscribe, () => themeOf(host));
  return { theme, colorScheme: theme === webLightTheme ? "light" : "dark" };
}
