// The parts of the fake Excel that know nothing of cells.

export class HostError extends Error {}

export function refuse(code: string): never {
  throw new HostError(code);
}

export class Names {
  items: { name: string; range: any; visible: boolean }[] = [];

  /** @param rangeOf Finds the cells of a name's formula. */
  constructor(private readonly rangeOf: (formula: string) => unknown) {}

  /** A null range makes a name for a constant, or for cells that were deleted. */
  define(name: string, range: unknown) {
    const item = {
      name,
      range,
      visible: true,
      getRangeOrNullObject: () =>
        item.range?.worksheet.book.sheets.includes(item.range.worksheet) ? item.range : null,
      delete: () => void (this.items = this.items.filter((other) => other !== item)),
    };
    this.items.push(item);
    return item;
  }

  add(name: string, formula: string) {
    if (this.getItemOrNullObject(name)) refuse("ItemAlreadyExists");
    return this.define(name, this.rangeOf(formula));
  }

  getItemOrNullObject(key: string) {
    return this.items.find(({ name }) => name.toLowerCase() === key.toLowerCase()) ?? null;
  }

  getItem(key: string) {
    return this.getItemOrNullObject(key) ?? refuse("ItemNotFound");
  }
}

class Series {
  x = "";
  constructor(
    public name: string,
    public y = "",
  ) {}

  setValues({ address }) {
    this.y = address;
  }

  setXAxisValues({ address }) {
    this.x = address;
  }
}

export class Charts {
  all = [];

  add(type: string, { address }) {
    const lines = [new Series("Series1", address)];
    const chart = {
      ...{ type, lines, name: "", at: "", title: { text: "" }, legend: { position: "Right" } },
      axes: { categoryAxis: { title: { text: "" } } },
      series: { getItemAt: (i) => lines[i], add: (name) => lines[lines.push(new Series(name)) - 1] },
      setPosition: (first, last) => (chart.at = `${first.address}:${last.address}`),
      delete: () => void (this.all = this.all.filter((other) => other !== chart)),
    };
    this.all.push(chart);
    return chart;
  }

  getItemOrNullObject(key: string) {
    return this.all.find(({ name }) => name === key) ?? null;
  }
}
