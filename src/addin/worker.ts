import { catalogue } from "../functions/catalogue";
import { serve } from "../runtime/worker-service";

serve(catalogue);
