import { fitSurface } from "./vol-fit";

export const volFunctions = [fitSurface];
