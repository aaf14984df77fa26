export { nameFinder } from "../../worksheet/delimited/names";
