// Stands in for Fluent UI, which takes seconds to load. The unit tests reach the pane's logic, and draw nothing.
module.exports = new Proxy({}, { get: () => () => undefined });
