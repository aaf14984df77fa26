import {
  Button,
  Caption1,
  Checkbox,
  Input,
  makeStyles,
  SearchBox,
  tokens,
  typographyStyles,
} from "@fluentui/react-components";
import { Fragment, type ReactNode, useMemo, useState } from "react";
import { count } from "../../cells/wording";
import { plural } from "../inputs/kinds";
import { Warning } from "../parts/action";
import { useLayout } from "../parts/layout";
import { search } from "../parts/search";
import { Section } from "../parts/section";
import type { Live } from "../parts/use-live";
import { BASIS_POINTS } from "./figures";
import { columnOf } from "./fit-points";
import { type CalibrationRun, isWeighted, type NamedQuote, type QuoteChoice, type Setup } from "./setup";

const MOST_SHOWN = 50;
const SEARCHED_FROM = 12;

const useStyles = makeStyles({
  list: {
    ...typographyStyles.caption1,
    display: "grid",
    gridTemplateColumns: "minmax(0, 1fr) auto auto",
    columnGap: tokens.spacingHorizontalM,
    alignItems: "center",
    maxHeight: "280px",
    overflowY: "auto",
    fontVariantNumeric: "tabular-nums",
  },
  error: { textAlign: "right", color: tokens.colorNeutralForeground3 },
  weight: { width: "60px" },
});

interface QuoteListProps {
  /** Without a value until every input has cells. */
  readonly listed: Live<readonly NamedQuote[] | undefined>;
  readonly takesWeights: boolean;
  readonly choices: Setup["quotes"];
  readonly latest: CalibrationRun | undefined;
  readonly onChange: (choices: Setup["quotes"]) => void;
}

function errorsByName({ fit, quotes = [] }: Partial<CalibrationRun> = {}): Map<string, string> {
  const errors = fit ? columnOf(fit, "Error") : [];
  // Rounding first keeps a minus off an error of 0.00.
  const shown = (error: unknown): string => `${Number((BASIS_POINTS * Number(error)).toFixed(2)).toFixed(2)} bp`;
  return new Map(quotes.map(({ name }, i) => [name, shown(errors[i])]));
}

/** Each quote, to be weighted or left out. */
export function QuoteList({ listed, takesWeights, choices, latest, onChange }: QuoteListProps): ReactNode {
  const [layout, styles] = [useLayout(), useStyles()];
  const [query, setQuery] = useState("");
  const errors = useMemo(() => errorsByName(latest), [latest]);
  const byName = useMemo(() => new Map(listed.value?.map((quote) => [quote.name, quote])), [listed.value]);
  const found = useMemo(() => search([...byName.values()], query, ({ name }) => [name]), [byName, query]);

  const entries = Object.entries(choices);
  function change(name: string, update: QuoteChoice): void {
    const choice = { ...choices[name], ...update };
    const others = entries.filter(([other]) => other !== name);
    onChange(Object.fromEntries(choice.excluded || choice.weight ? [...others, [name, choice]] : others));
  }
  const gone = listed.value ? entries.map(([name]) => name).filter((name) => !byName.has(name)) : [];
  const excluded = entries.filter(([, choice]) => choice?.excluded).length;
  const weighted = entries.filter(([, choice]) => isWeighted(choice)).length;
  const changes = [excluded > 0 && `${excluded} left out`, weighted > 0 && `${weighted} weighted`].filter(Boolean);

  return (
    <Section title="Quotes" note={changes.join(", ") || (listed.value && `all ${count(byName.size)}`)}>
      {!listed.value && (
        <Caption1 className={layout.quiet}>
          {listed.problem ?? "They are listed here once every input has cells."}
        </Caption1>
      )}
      {gone.length > 0 && (
        <>
          <Warning>No longer among the quotes: {gone.slice(0, SEARCHED_FROM).join(", ")}.</Warning>
          <Button
            size="small"
            onClick={() => onChange(Object.fromEntries(entries.filter(([name]) => byName.has(name))))}
          >
            Forget {plural(gone.length, "missing quote")}
          </Button>
        </>
      )}
      {(byName.size > SEARCHED_FROM || query !== "") && (
        <SearchBox
          size="small"
          aria-label="Find a quote"
          placeholder="Find a quote"
          style={{ maxWidth: "none" }}
          value={query}
          onChange={(_, { value }) => setQuery(value)}
        />
      )}
      {listed.value && (
        <div className={styles.list}>
          <span aria-hidden className={layout.quiet}>
            Use
          </span>
          <span aria-hidden className={styles.error}>
            {errors.size > 0 && "Last error"}
          </span>
          <span aria-hidden className={layout.quiet}>
            {takesWeights && "Weight"}
          </span>
          {found.slice(0, MOST_SHOWN).map(({ name, weight }) => (
            <Fragment key={name}>
              <Checkbox
                label={{ children: name, style: { paddingBlock: 5 } }}
                indicator={{ style: { marginLeft: 0, marginBlock: 5 } }}
                checked={!choices[name]?.excluded}
                onChange={(_, { checked }) => change(name, { excluded: !checked })}
              />
              <span className={styles.error}>{errors.get(name)}</span>
              {takesWeights ? (
                <Input
                  size="small"
                  className={styles.weight}
                  aria-label={`Weight of ${name}`}
                  placeholder={String(weight)}
                  disabled={choices[name]?.excluded}
                  value={choices[name]?.weight ?? ""}
                  onChange={(_, { value }) => change(name, { weight: value })}
                />
              ) : (
                <span />
              )}
            </Fragment>
          ))}
        </div>
      )}
      {found.length > MOST_SHOWN && (
        <Caption1 className={layout.quiet}>
          The first {MOST_SHOWN} of {count(found.length)}. Type a name to find another.
        </Caption1>
      )}
      {entries.length > 0 && (
        <Button size="small" onClick={() => onChange({})}>
          Use all quotes as they are
        </Button>
      )}
    </Section>
  );
}
