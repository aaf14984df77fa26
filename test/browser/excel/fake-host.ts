import { HostError } from "./collections";
import { Book, Range, Sheet } from "./object-model";

const ACTION = { instantiate: 1, query: 2, method: 3, set: 4, trace: 5 };
const PATH = { global: 1, service: 2, method: 3, property: 4, indexer: 5, reference: 6, null: 7 };
const EVENT_CATEGORY = 65536;
const EVENT_TYPES = { DataChanged: 10, Activated: 11, SelectionChanged: 14, Deleted: 15, Calculated: 16 };
const DELAY_FOR_CELL_EDIT = 64;
const WORKBOOK_TARGET = "Workbook";

const camel = (name: string) => name[0].toLowerCase() + name.slice(1);
const pascal = (name: string) => name[0].toUpperCase() + name.slice(1);

function member(object, name: string) {
  if (!(camel(name) in object)) throw new Error(`The fake host has no ${object.constructor.name}.${camel(name)}.`);
  return camel(name);
}

/** An argument that is an object of Excel's comes as the id of its path. */
function argumentsIn(info, objectAt) {
  const paths = info?.ReferencedObjectPathIds ?? [];
  return (info?.Arguments ?? []).map((value, i) =>
    typeof paths[i] === "number" && paths[i] > 0 ? objectAt(paths[i]) : value,
  );
}

/**
 * Excel's side of `Excel.run`: it carries out the batches that Microsoft's office.js sends. The exchange is
 * undocumented, which is why the version of @microsoft/office-js is pinned.
 */
export class FakeHost {
  /** The size of each request. */
  readonly requests: number[] = [];
  /** What functions have given, by invocation: whether they succeeded, and the value or the message. */
  readonly results = new Map<number, [succeeded: boolean, value: unknown]>();
  mostRequestBytes = 5e6;
  private readonly kept: Range[] = [];
  private readonly registered = new Set<string>();

  constructor(readonly book = new Book()) {}

  /** Gives the messages to send back: the response, then any events. */
  async answer(text: string) {
    const { id, message } = JSON.parse(text);
    let body;
    this.requests.push(text.length);
    try {
      if (text.length > this.mostRequestBytes) throw new HostError("RequestPayloadSizeLimitExceeded");
      if (this.book.isEditing && !(message.flags & DELAY_FOR_CELL_EDIT))
        throw new HostError("InvalidOperationInCellEditMode");
      body = this.execute(message.body);
    } catch (error) {
      // A fault of the fake's own goes back too, or the page would wait for ever.
      body = { Error: { Code: error.message, Message: error instanceof HostError ? error.message : error.stack } };
    }
    const response = { id, type: 2, message: { statusCode: 200, headers: {}, body: JSON.stringify(body) } };
    return [JSON.stringify(response), ...(await this.settle())];
  }

  /** Calculates what was edited, and gives the events that the page has asked for. */
  async settle() {
    const { edited, events } = this.book;
    for (const sheet of edited) {
      edited.delete(sheet);
      await sheet.calculate();
      events.add("DataChanged").add("Calculated");
    }
    const details = JSON.stringify({ worksheetId: this.book.sheets[0].id, address: "A1", changeType: "RangeEdited" });
    const entries = [...events]
      .filter((event) => this.registered.has(event))
      .map((event) => [EVENT_CATEGORY, EVENT_TYPES[event], WORKBOOK_TARGET, details]);
    events.clear();
    return entries.length > 0 ? [JSON.stringify({ type: 3, message: { entries } })] : [];
  }

  private execute({ Actions, ObjectPaths }) {
    const objects = new Map();
    const objectAt = (id) => {
      if (!objects.has(id)) objects.set(id, this.follow(ObjectPaths[id], objectAt));
      return objects.get(id);
    };
    const [Results, TraceIds] = [[], []];
    for (const { Id, ActionType, Name, ObjectPathId, ArgumentInfo, QueryInfo } of Actions) {
      if (ActionType === ACTION.trace) {
        TraceIds.push(Id);
        Results.push({ ActionId: Id, Value: null });
        continue;
      }
      if (Name === "SetInvocationArrayResults")
        for (const [invocation, succeeded, value] of ArgumentInfo.Arguments[0])
          this.results.set(invocation, [succeeded, value]);
      // office.js calls services of its own, which want no answer.
      if (ObjectPaths[ObjectPathId].ObjectPathType === PATH.service) continue;
      const object = objectAt(ObjectPathId);
      if (ActionType === ACTION.instantiate) Results.push({ ActionId: Id, Value: object && this.identity(object) });
      else if (ActionType === ACTION.query) Results.push({ ActionId: Id, Value: this.load(object, QueryInfo.Select) });
      else if (ActionType === ACTION.set) object[member(object, Name)] = ArgumentInfo.Arguments[0];
      else if (ActionType !== ACTION.method) throw new Error(`The fake host has no action ${ActionType}.`);
      else if (Name.startsWith("_Register")) this.registered.add(Name.replace(/^_Register|Event$/g, ""));
      else if (!Name.endsWith("Reference")) object[member(object, Name)](...argumentsIn(ArgumentInfo, objectAt));
    }
    return { Results, TraceIds };
  }

  private follow({ ObjectPathType, Name, ParentObjectPathId, ArgumentInfo }, objectAt) {
    const args = argumentsIn(ArgumentInfo, objectAt);
    if (ObjectPathType === PATH.global) return this.book;
    if (ObjectPathType === PATH.null) return null;
    if (ObjectPathType === PATH.reference) return this.kept[Number(Name)];
    const parent = objectAt(ParentObjectPathId);
    if (parent === null) throw new HostError("ItemNotFound");
    if (ObjectPathType === PATH.property) return parent[member(parent, Name)];
    if (ObjectPathType === PATH.indexer) return parent.getItem(...args);
    return parent[member(parent, Name)](...args);
  }

  /** What lets office.js find an object again in a later batch. */
  private identity(object) {
    if (object instanceof Range) return { _ReferenceId: String(this.kept.push(object) - 1) };
    return object instanceof Sheet ? { Id: object.id } : {};
  }

  private load(object, names: string[]) {
    if (object === null) return null;
    if ("items" in object) return { _Items: object.items.map((item) => this.load(item, names)) };
    return Object.fromEntries(names.map((name) => [pascal(name), object[member(object, name)]]));
  }
}
