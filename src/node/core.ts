// The core's public face. Every name here is a promise, so it holds only what a program needs to price.
export { BadInput, NoSolution } from "../core/errors";
export { runToEnd, type Task } from "../core/task";
