import type { LargeWorkload } from "./large";
import type { Workload } from "./workload";
import { oneFactorBermudan, twoFactorBermudan } from "./workloads/bermudans";
import { bootstrap } from "./workloads/bootstrap";
import { calibration } from "./workloads/calibration";
import { cds } from "./workloads/cds";
import { desk } from "./workloads/desk";
import { counterpartyWorkloads } from "./workloads/xva";
import { hybridWorkloads } from "./workloads/hybrid";
import { sheetInChromium } from "./workloads/in-chromium";
import { linearRisk } from "./workloads/linear-risk";
import { marketBuild } from "./workloads/market";
import { noteWorkloads } from "./workloads/notes";
import { marketRiskWorkloads } from "./workloads/market-risk";
import { scenarios } from "./workloads/scenarios";
import { smileWorkloads } from "./workloads/smile";
import { termSearch } from "./workloads/surfaces";
import { tables } from "./workloads/tables";
import { swaption } from "./workloads/swaption";
import { trancheWorkloads } from "./workloads/tranches";
import { loading } from "./workloads/loading";

export const workloads: readonly (Workload | LargeWorkload)[] = [
  loading,
  swaption,
  bootstrap,
  cds,
  oneFactorBermudan,
  twoFactorBermudan,
  ...noteWorkloads,
  calibration,
  ...trancheWorkloads,
  ...smileWorkloads,
  marketBuild,
  tables,
  desk,
  linearRisk,
  sheetInChromium,
  ...marketRiskWorkloads,
  scenarios,
  termSearch,
  ...counterpartyWorkloads,
  ...hybridWorkloads,
];
