import { catalogue } from "../worksheet/catalogue";
import { serve } from "../runtime/worker-service";

serve(catalogue);
